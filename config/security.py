"""The settings of sessions, lockout, rate limits and the TLS proxy. See docs/security.md."""

from datetime import timedelta

from config.environment import env

SESSION_ENGINE = "inspections.guards.sessions"
SESSION_COOKIE_AGE = env.int("QUAKETAG_SESSION_DAYS", default=30) * 24 * 3600
CSRF_FAILURE_VIEW = "inspections.views.sign_in.csrf_failure"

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
AXES_FAILURE_LIMIT = env.int("QUAKETAG_LOCKOUT_TRIES", default=5)
AXES_COOLOFF_TIME = timedelta(minutes=env.int("QUAKETAG_LOCKOUT_MINUTES", default=15))
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_VERBOSE = False
AXES_CLIENT_IP_CALLABLE = "inspections.guards.rates.address_of"
AXES_LOCKOUT_CALLABLE = "inspections.views.sign_in.locked_out"

# A minute each; 0 turns one off.
RATE_LIMITS = {
    name: env.int(f"QUAKETAG_RATE_{name.upper()}", default=default)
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

BEHIND_PROXY = env.bool("QUAKETAG_BEHIND_PROXY", default=False)
PROXY_COUNT = max(1, env.int("QUAKETAG_PROXY_COUNT", default=1))
if BEHIND_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = env.int("QUAKETAG_HSTS_DAYS", default=365) * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SECURE_HSTS_PRELOAD = True
    SESSION_COOKIE_SECURE = True
    CSRF_COOKIE_SECURE = True
    LANGUAGE_COOKIE_SECURE = True
