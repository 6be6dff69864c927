from grader.web.rate_limit import RateLimit


def test_a_minutes_allowance_can_be_spent_at_once_and_then_refills():
    now = [0.0]
    limit = RateLimit(30, lambda: now[0])
    assert [limit.wait_for("a") for _ in range(32)] == [0] * 30 + [2, 2]
    assert limit.wait_for("b") == 0
    now[0] = 2
    assert [limit.wait_for("a") for _ in range(2)] == [0, 2]
    now[0] = 10_000
    assert [limit.wait_for("a") for _ in range(31)].count(0) == 30


def test_the_refusal_says_when_to_retry_and_spares_the_health_route(open_site):
    with open_site(rate=1) as app:
        client = app.test_client()
        first, second = client.get("/api/assignments"), client.get("/api/assignments")
        assert (first.status_code, second.status_code) == (200, 429)
        assert 0 < int(second.headers["Retry-After"]) <= 60
        assert "requests a minute" in second.json["error"]
        assert client.get("/api/health").status_code == 200
