"""The yardstick: a view that stores the JSON it is sent in one row, and does nothing else."""

from django.db import models
from django.urls import path
from rest_framework.parsers import JSONParser
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from config import urls


class Submission(models.Model):
    document = models.JSONField()

    class Meta:
        app_label = "load"

    def __str__(self) -> str:
        return str(self.pk)


class Store(APIView):
    """With DRF's own classes, since the product's do more."""

    parser_classes = [JSONParser]
    permission_classes = [IsAuthenticated]
    throttle_classes = []

    def post(self, request: Request) -> Response:
        submission = Submission(document=request.data)
        submission.save()
        return Response({"id": submission.pk, "status": 201}, status=201)


urlpatterns = [path("bare/", Store.as_view()), *urls.urlpatterns]
