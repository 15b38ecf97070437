from compliance_checker.suite import CheckSuite


def findings(path):
    """All that compliance-checker has against a file, for CF and ACDD."""
    suite = CheckSuite()
    suite.load_all_available_checkers()
    with suite.load_dataset(str(path)) as dataset:
        reports = suite.run_all(dataset, ["cf:1.8", "acdd:1.3"])
    assert len(reports) == 2
    found = {}
    for results, crashes in reports.values():
        assert results
        assert not crashes
        found |= {result.name: result.msgs for result in results if result.value[0] < result.value[1]}
    return found
