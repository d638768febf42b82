from contextlib import ExitStack
from functools import cache

import pytest

from tests.release.releases import FIRST, RELEASES
from tests.release.reopening import migrate, restore, serving


@pytest.fixture(scope="session", params=RELEASES, ids=lambda release: release.commit)
def release(request):
    return request.param


@pytest.fixture(scope="session")
def released_files(release, tmp_path_factory):
    return release.extract_files(tmp_path_factory.mktemp("released"))


@pytest.fixture(scope="session")
def _migrated(databases):
    with ExitStack() as cleanup:

        @cache
        def template(release):
            url = databases.create()
            cleanup.callback(databases.drop, url)
            restore(release, url)
            migrate(url)
            return url

        yield template


@pytest.fixture
def reopen(databases, _migrated, rules):
    with ExitStack() as cleanup:

        def fresh_copy(release, rules=rules):
            url = databases.create(_migrated(release))
            cleanup.callback(databases.drop, url)
            return cleanup.enter_context(serving(release, url, rules))

        yield fresh_copy


@pytest.fixture
def reopened(reopen, release):
    return reopen(release)


@pytest.fixture
def first(reopen):
    """The market of the first release, on 11 March 2026. `recipe/story.py` says what is in it."""
    return reopen(FIRST)
