import subprocess

from tests.support.processes import BIN, Server, environment

# The generated requests name no bot that could be reached: this server allows no loopback or
# private one, and the hook empties every body that might hold a URL at all.
HOOKS = '''
import random
import schemathesis

rng = random.Random(0)

@schemathesis.hook
def before_call(context, case, kwargs):
    if "http" in repr(case.body).lower():
        case.body = b"" if isinstance(case.body, bytes) else {}

@schemathesis.hook
def map_body(context, body):
    """Real players, or nearly every request would stop at the first check."""
    if isinstance(body, dict) and rng.random() < 0.85:
        real = {"adversary": "forest:k=2", "algorithm": "dsatur"}
        real |= {"adversaries": ["crown"], "algorithms": ["dsatur"]}
        return body | {key: player for key, player in real.items() if body.get(key)}
    return body
'''
CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance"
CHECKS += ",response_schema_conformance"


def test_schemathesis_finds_no_error_and_no_mismatch(tmp_path):
    (tmp_path / "hooks.py").write_text(HOOKS)
    with Server(
        tmp_path, BATCHCOLOR_ALLOWED_HOSTS="localhost", BATCHCOLOR_MAX_TOURNAMENT_GAMES=3
    ) as server:
        command = [BIN / "schemathesis", "run", f"{server.url}/openapi.json", "--checks", CHECKS]
        command += ["--max-examples", "12", "--seed", "1", "--suppress-health-check", "all"]
        command += ["--phases", "coverage,fuzzing"]
        env = environment(tmp_path, SCHEMATHESIS_HOOKS="hooks")
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout[-6000:]
        assert server.get("/v1/games", status="finished")["items"]
    log = server.log.read_text()
    assert "Traceback" not in log and "Warning" not in log
