from typing import Any
from uuid import UUID

import orjson
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.models.webhooks import MAX_URL_LENGTH, Delivery, Event, Webhook
from inspections.web.api.base import CampaignView
from inspections.web.api.serializers import StrictSerializer
from inspections.webhooks import services
from inspections.webhooks.services import webhook_by_id


class WebhookSerializer(serializers.ModelSerializer[Webhook]):
    id = serializers.UUIDField(source="uuid")
    events = serializers.ListField(child=serializers.ChoiceField(Event.choices))
    active = serializers.BooleanField()
    stopped_by_restore = serializers.BooleanField()

    class Meta:
        model = Webhook
        fields = (
            *("id", "url", "events", "active", "stopped_by_restore"),
            *("failures_in_a_row", "created_at"),
        )


class AddedWebhookSerializer(WebhookSerializer):
    class Meta:
        model = Webhook
        fields = (*WebhookSerializer.Meta.fields, "secret")


class NewWebhookSerializer(StrictSerializer):
    url = serializers.CharField(max_length=MAX_URL_LENGTH)
    events = serializers.ListField(
        child=serializers.ChoiceField(Event.choices), allow_empty=False, default=Event.values
    )


class WebhookChangeSerializer(StrictSerializer):
    active = serializers.BooleanField()


class DeliverySerializer(serializers.ModelSerializer[Delivery]):
    id = serializers.UUIDField(source="uuid", help_text="Sent as `webhook-id`.")
    message = serializers.SerializerMethodField()

    class Meta:
        model = Delivery
        fields = (
            *("id", "event", "status", "attempts", "fault", "http_status"),
            *("created_at", "tried_at", "message"),
        )

    def get_message(self, delivery: Delivery) -> dict[str, Any]:
        return dict(orjson.loads(delivery.body))


class WebhookView(CampaignView):
    needs = dict.fromkeys(("GET", "POST", "PATCH", "DELETE"), Action.MANAGE)


class Webhooks(ListModelMixin, WebhookView):
    queryset = Webhook.objects.none()

    def get_queryset(self) -> QuerySet[Webhook]:
        return self.campaign.webhooks.all()

    def get_serializer_class(self) -> type[serializers.Serializer[Any]]:
        return NewWebhookSerializer if self.request.method == "POST" else WebhookSerializer

    def get(self, request: Request, slug: str) -> Response:
        """The addresses that are told of changed tags and new inspections."""
        return self.list(request)

    @extend_schema(responses={201: AddedWebhookSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Add one, on a host that the server's admin allows. Its `secret` signs each message."""
        webhook = services.add_webhook(campaign=self.campaign, actor=self.user, **self.valid_body())
        return Response(AddedWebhookSerializer(webhook).data, status=201)


class WebhookDetail(WebhookView):
    serializer_class = WebhookChangeSerializer

    @extend_schema(responses=WebhookSerializer)
    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """One webhook."""
        return Response(WebhookSerializer(webhook_by_id(self.campaign, id)).data)

    @extend_schema(responses=WebhookSerializer)
    def patch(self, request: Request, slug: str, id: UUID) -> Response:
        """Pause or resume it."""
        webhook = webhook_by_id(self.campaign, id)
        webhook = services.set_active(webhook=webhook, actor=self.user, **self.valid_body())
        return Response(WebhookSerializer(webhook).data)

    def delete(self, request: Request, slug: str, id: UUID) -> Response:
        """Remove it, with its log and whatever waits to be sent."""
        services.remove_webhook(webhook=webhook_by_id(self.campaign, id), actor=self.user)
        return Response(status=204)


class WebhookTrial(WebhookView):
    @extend_schema(request=None, responses={202: DeliverySerializer})
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Send a `webhook.test` message, once. The log shows how it went."""
        delivery = services.queue_test(webhook_by_id(self.campaign, id))
        return Response(DeliverySerializer(delivery).data, status=202)


class Deliveries(ListModelMixin, WebhookView):
    queryset = Delivery.objects.none()
    serializer_class = DeliverySerializer
    filterset_fields = ("status", "event")

    def get_queryset(self) -> QuerySet[Delivery]:
        return webhook_by_id(self.campaign, self.kwargs["id"]).deliveries.all()

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """The log of the last seven days' messages, oldest first."""
        return self.list(request)
