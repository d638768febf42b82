def test_a_query_gets_the_same_verdict_each_time(public):
    for _ in range(2):
        assert public.get("__typename") == "Query"
        assert "data" not in public.post(json={"query": "{ __typename nonsense }"}).json()
