import os

from django.core.wsgi import get_wsgi_application

from config.pool import use_pool
from config.supervisor import exit_with_parent

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
exit_with_parent()
application = get_wsgi_application()
use_pool()
