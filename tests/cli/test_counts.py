from paper_layouts import passing_loop, with_train

from stringline.cli import reports


def test_info_counts_the_parts_of_a_layout_but_not_its_boundaries():
    keys, _ = reports.info(with_train(passing_loop(), "a", "WPE", 1000))
    names = "stations", "stops", "signals", "switches", "track_circuits", "routes"
    assert [keys[name] for name in names] == [1, 1, 6, 2, 6, 12]
