from numba.core import caching

from spulviz.search import kernel, warm_up
from spulviz.search.compiled import compiled


def test_warming_up_compiles_what_a_pair_needs():
    warm_up()
    assert kernel.begin.signatures
    assert kernel.refine.signatures


def test_code_still_compiles_when_no_folder_can_hold_the_cache(monkeypatch):
    def refuse(self):
        raise PermissionError

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)

    @compiled
    def double(number):
        return 2 * number

    assert double(4) == 8
    assert double.stats.cache_path is None
