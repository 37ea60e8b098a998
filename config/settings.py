from config import environment, logs
from config.environment import env
from config.security import *  # noqa: F403
from config.version import __version__

DATA_DIR = environment.data_dir()
ASSETS_DIR = environment.assets_dir()

SECRET_KEY = environment.secret_key(DATA_DIR)
DEBUG = environment.is_on("QUAKETAG_DEBUG")
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *env.list("QUAKETAG_HOSTS", default=[])]

DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
REDIS_URL = env.str("REDIS_URL", default="")

INSTALLED_APPS = [
    "inspections",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "rest_framework",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "config.middleware.forwarded_address",
    "config.middleware.redirects_keep_the_method",
    "django.middleware.gzip.GZipMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "config.middleware.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "inspections.web.guards.repeats.keep_answers",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "inspections.web.guards.middleware.Guards",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "inspections.sync.sign_ins.tell_field_app",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
    "inspections.web.guards.repeats.ActOnce",
]

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["inspections.templatetags.form_ids"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

# Served from where they are installed, so there is no collectstatic step to forget.
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0
MEDIA_ROOT = DATA_DIR / "files"

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("tr", "Türkçe"), ("ja", "日本語")]
LOCALE_PATHS = [ASSETS_DIR / "locale"]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
TIME_ZONE = "UTC"

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "login"

# Tile servers refuse requests that carry no origin, which Django's default withholds.
SECURE_REFERRER_POLICY = "strict-origin-when-cross-origin"
MAP_TILE_URL = env.str("QUAKETAG_TILE_URL", default="")
MAP_TILE_CREDIT = env.str("QUAKETAG_TILE_CREDIT", default="")

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "inspections.people.api.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["inspections.web.api.permissions.IsStatedUser"],
    "DEFAULT_THROTTLE_CLASSES": ["inspections.web.api.permissions.CostlyActions"],
    "DEFAULT_PARSER_CLASSES": ["inspections.web.api.parsing.BoundedJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["inspections.web.api.rendering.TolerantJSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "inspections.web.api.paging.Pages",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "inspections.web.api.schema.Schema",
    "EXCEPTION_HANDLER": "inspections.web.api.errors.handle_exception",
    "URL_FORMAT_OVERRIDE": None,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "quaketag",
    "DESCRIPTION": "Send inspections and read tags. Authorise with `Bearer TOKEN`.",
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SCHEMA_PATH_PREFIX": r"/api/v1(/campaigns/\{slug\})?",
    "POSTPROCESSING_HOOKS": [],
}

LOGGING = logs.configuration()
