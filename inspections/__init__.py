import sys

from inspections.old_paths import OldPaths

sys.meta_path.append(OldPaths())
