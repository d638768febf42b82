import subprocess
import sys

from tests.support.files import EXAMPLES
from tests.support.market import UNDER_231
from tests.support.servers import serving


def test_the_example_client_bids_once_and_shows_faults(market, tmp_path):
    market.ready_unit()
    table = tmp_path / "bids.csv"

    def send(key="provider"):
        command = [sys.executable, EXAMPLES / "bidding_client.py", f"{http.base_url}/graphql", table]
        return subprocess.run(command, env={"PORTAL_KEY": key}, capture_output=True, text=True, check=False)

    def save(mw):
        table.write_text(
            f"unit,product,direction,start,mw,price,currency\nU1,mFRR,up,{UNDER_231},{mw},500,RON\n"
        )

    with serving(market.portal) as http:
        save(201)
        refused = send()
        assert (refused.returncode, "bids.csv, row 2" in refused.stderr, "art. 60" in refused.stderr) == (
            1,
            True,
            True,
        )
        save(20)
        assert send("wrong").stderr == "This API key is not known.\n"
        first, again = send(), send()
    assert first.stdout == again.stdout
    assert first.stdout.endswith("bids: 1\n")
    assert market.provider.nodes("bids", "mw") == [{"mw": "20.000"}]
