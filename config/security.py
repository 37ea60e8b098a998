"""Sessions, lockout, rate limits and the TLS proxy. See docs/administrators/security.md."""

from datetime import timedelta

from config.environment import is_on, whole_number

SESSION_ENGINE = "inspections.web.guards.sessions"
SESSION_COOKIE_AGE = whole_number("QUAKETAG_SESSION_DAYS", 30, least=1) * 24 * 3600
CSRF_FAILURE_VIEW = "inspections.people.views.sign_in.csrf_failure"

AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]

# By name and address together: a team shares an address, and a stranger can learn a name.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = whole_number("QUAKETAG_LOCKOUT_TRIES", 5, least=1)
AXES_COOLOFF_TIME = timedelta(minutes=whole_number("QUAKETAG_LOCKOUT_MINUTES", 15, least=1))
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_VERBOSE = False
AXES_CLIENT_IP_CALLABLE = "inspections.web.guards.rates.address_of"
AXES_LOCKOUT_CALLABLE = "inspections.people.views.sign_in.locked_out"

# A minute each; 0 turns one off.
RATE_LIMITS = {
    name: whole_number(f"QUAKETAG_RATE_{name.upper()}", default)
    for name, default in {
        "sign_in_address": 120,
        "sign_in_account": 20,
        "bad_tokens": 60,
        "bad_links": 30,
        "joining": 1200,
        "public": 600,
        "costly": 120,
    }.items()
}

DATA_UPLOAD_MAX_NUMBER_FILES = 20

BEHIND_PROXY = is_on("QUAKETAG_BEHIND_PROXY")
PROXY_COUNT = whole_number("QUAKETAG_PROXY_COUNT", 1, least=1)
if BEHIND_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = whole_number("QUAKETAG_HSTS_DAYS", 365) * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SECURE_HSTS_PRELOAD = True
    SESSION_COOKIE_SECURE = True
    CSRF_COOKIE_SECURE = True
    LANGUAGE_COOKIE_SECURE = True
