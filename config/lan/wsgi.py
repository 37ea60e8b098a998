from config import wsgi
from config.lan.gate import gate

application = gate(wsgi.application)
