from django import template

from inspections.people.display.devices import device_name

register = template.Library()
register.filter(device_name)
