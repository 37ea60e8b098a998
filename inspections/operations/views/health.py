from django.db import Error
from django.http import HttpRequest, JsonResponse

from inspections.models.campaigns import Campaign


def health(request: HttpRequest) -> JsonResponse:
    """Serving needs the database only: inspections are taken while the broker is down."""
    try:
        Campaign.objects.exists()
    except Error:
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "ok"})
