from inspections import photo_files
from inspections.jobs.kinds import chore

chore(every_s=3600)(photo_files.discard_abandoned)
