from inspections.models.webhooks import Webhook
from inspections.webhooks import collecting, sending
from inspections.webhooks.hosts import VARIABLE
from inspections.webhooks.services import add_webhook, set_active
from tests.support.receiver import receiving
from tests.support.town import run_jobs


def test_a_restored_webhook_is_silent_until_resumed_and_then_sends_only_news(
    town, quaketag, start_afresh, tmp_path, monkeypatch
):
    monkeypatch.setattr(sending, "in_background", lambda work, pk: work(pk))
    actor = town.user("coordinator")
    with receiving() as receiver:
        monkeypatch.setenv(VARIABLE, receiver.host)
        add_webhook(campaign=town.campaign, actor=actor, url=receiver.url, events=["tag.changed"])
        town.inspect("green", building={"name": "waiting"})
        town.inspect("green", building={"name": "waiting too"})
        collecting.collect()
        quaketag("backup", tmp_path / "backup.tar")
        start_afresh()
        quaketag("restore", tmp_path / "backup.tar")

        town.inspect("green", building={"name": "while stopped"})
        collecting.collect()
        run_jobs()
        assert receiver.received == []
        set_active(webhook=Webhook.objects.get(), actor=actor, active=True)
        town.inspect("red", building={"name": "news"})
        collecting.collect()
        run_jobs()
        assert receiver.tags == [("news", None, "red")]
