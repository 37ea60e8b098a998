from typing import Any

from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from inspections.web.guards import rates


class CostlyActions(BaseThrottle):
    def allow_request(self, request: Request, view: Any) -> bool:
        if request.resolver_match:
            rates.spend_if_costly(request)
        return True
