from inspections.discovery import modules_of

modules_of(__name__)
