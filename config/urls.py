from inspections.urls import urlpatterns

__all__ = ["urlpatterns"]

handler400 = "inspections.web.views.failures.bad_request"
handler403 = "inspections.web.views.failures.forbidden"
handler404 = "inspections.web.views.failures.not_found"
handler500 = "inspections.web.views.failures.server_error"
