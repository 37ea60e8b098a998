from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path
from django.views.i18n import set_language

from inspections.people.api.account import Account, DeviceDetail, Devices, TokenDetail, Tokens
from inspections.people.api.audit import Audit
from inspections.people.api.invitations import InvitationDetail, Invitations
from inspections.people.api.members import (
    Access,
    AccessDetail,
    Lock,
    MemberDetail,
    Members,
    PasswordResets,
)
from inspections.people.api.teams import TeamDetail, Teams
from inspections.people.forms import SignInForm
from inspections.people.views import account, audit, invitations, people, sign_in
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path("accounts/me/", account.account, name="account"),
    path(f"{CAMPAIGN}people/audit/", audit.audit, name="audit"),
    path(f"{CAMPAIGN}people/invite/", invitations.invite, name="invite"),
    path(f"{CAMPAIGN}people/invitations/<slug:secret>/", invitations.sheet, name="invitation"),
    path(
        f"{CAMPAIGN}people/invitations/<uuid:id>/revoke/",
        invitations.revoke,
        name="revoke-invitation",
    ),
    path(f"{CAMPAIGN}people/<int:id>/", people.member, name="member"),
    path(f"{CAMPAIGN}people/", people.people, name="people"),
    path(f"{CAMPAIGN}people/teams/<int:id>/", people.team, name="team"),
    path("join/<slug:secret>/", invitations.join, name="join"),
    path("accounts/reset/<slug:secret>/", invitations.reset_password, name="reset-password"),
    path(
        "accounts/login/",
        LoginView.as_view(template_name=sign_in.TEMPLATE, form_class=SignInForm),
        name="login",
    ),
    path("accounts/logout/", LogoutView.as_view(), name="logout"),
    path("language/", set_language, name="set_language"),
]

api_urlpatterns = [
    path("account/", Account.as_view(), name="account"),
    path("devices/", Devices.as_view(), name="devices"),
    path("devices/<uuid:id>/", DeviceDetail.as_view(), name="device"),
    path(f"{API_CAMPAIGN}audit/", Audit.as_view(), name="audit"),
    path(f"{API_CAMPAIGN}invitations/", Invitations.as_view(), name="invitations"),
    path(f"{API_CAMPAIGN}invitations/<uuid:id>/", InvitationDetail.as_view(), name="invitation"),
    path(f"{API_CAMPAIGN}members/<int:id>/access/", Access.as_view(), name="member-access"),
    path(
        f"{API_CAMPAIGN}members/<int:id>/access/<uuid:uuid>/",
        AccessDetail.as_view(),
        name="member-access-detail",
    ),
    path(f"{API_CAMPAIGN}members/<int:id>/lock/", Lock.as_view(), name="member-lock"),
    path(
        f"{API_CAMPAIGN}members/<int:id>/password-resets/",
        PasswordResets.as_view(),
        name="member-password-resets",
    ),
    path(f"{API_CAMPAIGN}members/", Members.as_view(), name="members"),
    path(f"{API_CAMPAIGN}members/<int:id>/", MemberDetail.as_view(), name="member"),
    path(f"{API_CAMPAIGN}teams/", Teams.as_view(), name="teams"),
    path(f"{API_CAMPAIGN}teams/<int:id>/", TeamDetail.as_view(), name="team"),
    path("tokens/", Tokens.as_view(), name="tokens"),
    path("tokens/<uuid:id>/", TokenDetail.as_view(), name="token"),
]
