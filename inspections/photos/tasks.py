from inspections.jobs.kinds import chore
from inspections.photos import files

chore(every_s=3600)(files.discard_abandoned)
