"""The host that virgl draws on."""

import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

SERVER_SECONDS = 120


@contextmanager
def virgl_server(log: Path) -> Iterator[None]:
    # The path of a socket must be short.
    with tempfile.TemporaryDirectory() as folder, log.open("wb") as output:
        socket = Path(folder) / "socket"
        command = ["virgl_test_server", "--use-egl-surfaceless", "--multi-clients", "--socket-path", str(socket)]
        environment = os.environ | {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe"}
        with subprocess.Popen(command, env=environment, stdout=output, stderr=output) as server:
            try:
                deadline = time.monotonic() + SERVER_SECONDS
                while not socket.exists() and server.poll() is None and time.monotonic() < deadline:
                    time.sleep(0.05)
                os.environ["VTEST_SOCKET_NAME"] = str(socket)
                yield
            finally:
                server.kill()
