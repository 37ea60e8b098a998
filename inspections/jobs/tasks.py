from inspections.jobs import heartbeat
from inspections.jobs.kinds import chore

chore(every_s=3600)(heartbeat.forget_the_silent)
