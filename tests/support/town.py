"""A campaign in the test's database, with a way to act in it as each role."""

from django.conf import settings
from django.contrib.auth.models import User
from django.test import Client
from rest_framework.test import APIClient

from config.celery import QUEUES
from inspections.campaigns.services.campaigns import create_campaign
from inspections.core.services.intake import receive
from inspections.jobs import runner
from inspections.models.buildings import Building
from inspections.models.campaigns import Role
from inspections.people.services.members import create_user, set_membership
from inspections.people.services.tokens import issue_token
from tests.support.documents import inspection

PASSWORD = "a-long-test-password"


def stored_files():
    return [path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()]


def run_jobs():
    """Do now what the workers would, through the same runner."""
    for _ in range(3):
        for queue in QUEUES:
            runner.drain(queue)


class Town:
    def __init__(self, slug="town"):
        self.campaign = create_campaign(slug=slug, name=slug.title())
        self.api_url = f"/api/v1/campaigns/{slug}/"
        self.url = f"/c/{slug}/"

    def user(self, role, name=None):
        name = name or f"{self.campaign.slug}-{role}"
        user = User.objects.filter(username=name).first()
        if user is None:
            user = create_user(username=name, password=PASSWORD)
            set_membership(campaign=self.campaign, user=user, role=role)
        return user

    def api(self, role=Role.INSPECTOR):
        client = APIClient(HTTP_AUTHORIZATION=f"Bearer {issue_token(user=self.user(role))[1]}")
        client.default_format = "json"
        return client

    def client(self, role=Role.COORDINATOR):
        client = Client()
        client.force_login(self.user(role))
        return client

    def send(self, *documents, scored=True):
        inspector = self.user(Role.INSPECTOR)
        for receipt in receive(campaign=self.campaign, inspector=inspector, documents=documents):
            assert receipt.refusal is None, str(receipt.refusal)
        if scored:
            run_jobs()

    def building(self, document):
        return Building.objects.get(campaign=self.campaign, uuid=document["building"]["id"])

    def inspect(self, tag="green", **details):
        """Send and score one inspection; gives its building as it then stands."""
        document = inspection(tag, **details)
        self.send(document)
        return self.building(document)
