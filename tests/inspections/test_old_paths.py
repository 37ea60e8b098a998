from importlib import import_module

import pytest
from django.utils.module_loading import import_string

from inspections import counts
from inspections.old_paths import MOVED
from inspections.web.guards.middleware import Guards


@pytest.mark.parametrize("old", MOVED)
def test_an_old_path_gives_the_moved_module_itself(old):
    assert import_module(old) is import_module(MOVED[old])


def test_a_copy_of_the_released_settings_finds_what_it_names():
    assert import_string("inspections.guards.middleware.Guards") is Guards


def test_the_released_manuals_way_to_rebuild_the_counts_still_imports():
    from inspections import rollups

    assert rollups.rebuild is counts.rebuild


def test_a_path_that_never_existed_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("inspections.guards.nothing")
