"""The Celery application without its task: all that a sender needs."""

import os

from celery import Celery
from kombu import Queue

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

QUEUES = ("tags", "aftershock", "bulk")

app = Celery("quaketag", broker=os.environ.get("REDIS_URL") or "memory://")
app.conf.update(
    task_queues=[Queue(name) for name in QUEUES],
    task_default_queue=QUEUES[0],
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_hijack_root_logger=False,
    worker_enable_remote_control=False,
    worker_proc_alive_timeout=60,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={
        "socket_connect_timeout": 2,
        "socket_timeout": 5,
        # A worker that failed to acknowledge a task, with Redis away, would never take another.
        "ack_emulation": False,
    },
    # Celery would otherwise open a new database connection for every notification.
    CELERY_DB_REUSE_MAX=10_000,
)
