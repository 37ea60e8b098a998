"""The product's settings, with one more route: the bare view."""

from config.settings import *  # noqa: F403

ROOT_URLCONF = "load_bare"
