from django import template

from inspections.people.display import device_name

register = template.Library()
register.filter(device_name)
