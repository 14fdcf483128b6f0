from xproj.report.estimate import estimated_las


def test_the_estimate_rises_with_agreement_and_stays_within_what_it_was_fitted_on():
    ranges = [estimated_las(agreement) for agreement in (0, 0.8, 0.85, 0.9, 0.99, 1)]
    assert ranges[0] < ranges[1] < ranges[2] < ranges[3] < ranges[4] == ranges[5]
    assert ranges[0].low >= 0 and ranges[-1].high < 80
