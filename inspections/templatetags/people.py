from django import template

from inspections.display.devices import device_name

register = template.Library()
register.filter(device_name)
