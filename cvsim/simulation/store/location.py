"""Where a store is: in a folder, or at a URL that fsspec knows."""

import contextlib
import os
import re
import urllib.parse
import urllib.request
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from cvsim.errors import StoreError

StorePath = str | os.PathLike[str]

# A scheme has two letters or more, which a Windows drive has not.
_SCHEME = r"[a-zA-Z][a-zA-Z0-9+.-]+"
_PACKAGES = {"gs": "gcsfs", "gcs": "gcsfs", "az": "adlfs", "abfs": "adlfs"}


@dataclass(frozen=True)
class Url:
    """It has the little of `Path` that a reader needs."""

    address: str
    options: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)

    def __str__(self) -> str:
        return re.sub(r"(?<=://)[^/@]+@", "", self.address)  # a password stays out of messages

    def __truediv__(self, name: str) -> Self:
        return replace(self, address=f"{self.address}/{name}")

    @property
    def name(self) -> str:
        return self.address.rpartition("/")[2]

    def absolute(self) -> Self:
        return self

    def read_bytes(self) -> bytes:
        with self._opened("read") as (system, path):
            return bytes(system.cat_file(path))

    def write_bytes(self, content: bytes) -> None:
        with self._opened("written") as (system, path):
            system.pipe_file(path, content)

    def files(self) -> list[str]:
        """The names of all the files below it."""
        with contextlib.suppress(FileNotFoundError), self._opened("listed") as (system, path):
            system.invalidate_cache()
            return [name.removeprefix(path).lstrip("/") for name in system.find(path)]
        return []

    @contextlib.contextmanager
    def _opened(self, action: str) -> Iterator[tuple[Any, str]]:
        import fsspec

        try:
            yield fsspec.url_to_fs(self.address, **self.options)
        except ImportError:
            package = _PACKAGES.get(self.address.partition(":")[0])
            wanted = package or "cvsim with its extra 'remote', or the package s3fs"
            raise StoreError(f"{self}: this URL needs another package. Install {wanted}.") from None
        except Exception as error:  # each service's library has errors of its own
            if isinstance(error, FileNotFoundError) and action != "written":
                raise
            cause = re.sub(r"(?<=://)[^/@\s]+@", "", str(error)) or type(error).__name__
            raise StoreError(
                f"{self}: cannot be {action}: {cause.rstrip('.')}. Check the URL, the network and "
                "your credentials."
            ) from None


Location = Path | Url


def locate(store: "StorePath | Url", options: Mapping[str, Any] | None = None) -> Location:
    if isinstance(store, Url):
        return store
    text = os.fspath(store)
    # Path has made s3://bucket into s3:/bucket, unless there is such a folder.
    if (folded := re.match(rf"({_SCHEME}):[/\\](?![/\\])", text)) and not Path(text).exists():
        slashes = "///" if folded[1] == "file" else "//"
        text = f"{folded[1]}:{slashes}{Path(text[folded.end() :]).as_posix()}"
    if text.startswith("file://"):
        return Path(urllib.request.url2pathname(urllib.parse.urlparse(text).path))
    if re.match(rf"{_SCHEME}(::.*)?://", text):
        return Url(text.rstrip("/"), options or {})
    return Path(text).expanduser()


def writable(store: "StorePath | Url") -> Path:
    """The store's folder. Object stores lack the atomic rename that checkpoints rest on."""
    found = locate(store)
    if isinstance(found, Url):
        raise StoreError(
            f"{found}: a store at a URL can be read, but not written to. Work in a folder, and "
            "use 'cvsim copy' to move a finished store to the URL or from it."
        )
    return found
