"""Opens and migrates the database, and turns its failures into `Unavailable`."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from pathlib import Path
from threading import Lock
from typing import Any

import sqlalchemy as sa
from sqlalchemy import exc
from sqlalchemy.dialects import postgresql, sqlite

from batchcolor.base.errors import InputError

from ..refusals import Unavailable
from .schema import VERSION, VERSION_TABLE
from .watchdog import Watchdog

log = logging.getLogger("batchcolor")
_MIGRATION_LOCK = 0x62617463
_Values = Callable[[], dict[str, Any]]


class Database:
    def __init__(self, url: str) -> None:
        """Raises `InputError` if the database cannot be used; a newer one is left untouched."""
        self._file: Path | None = None
        self._file_identity: int | None = None
        self._watchdog: Watchdog | None = None
        #: SQLite has one writer at a time, so moves keep a connection and spare the pool's work.
        self._kept: Any = None
        #: When it was last full or out of reach, by the wall clock.
        self.last_failure = 0.0
        self._engine = self._create_engine(url)
        self._driver: Any = self._engine.dialect.loaded_dbapi
        self.name = self._engine.url.set(query={}).render_as_string(hide_password=True)
        # SQLite's own wait for a busy database polls; a lock hands over at once.
        self._writer: AbstractContextManager[Any] = Lock() if self._file else nullcontext()
        try:
            self._migrate()
        except BaseException as error:
            self.close()
            if isinstance(error, (exc.DBAPIError, OSError)):
                raise InputError(f"cannot open {self.name}: {_cause(error)}") from None
            raise

    def _create_engine(self, text: str) -> sa.Engine:
        try:
            url = sa.make_url(text)
        except (exc.ArgumentError, ValueError):
            url = sa.make_url("unknown://")
        if url.get_backend_name() in ("postgres", "postgresql"):
            return self._create_postgresql_engine(url.set(drivername="postgresql+psycopg"))
        if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
            raise InputError(
                "BATCHCOLOR_DATABASE_URL must be sqlite:///FILE or postgresql://USER@HOST/DATABASE"
            )
        self._file = Path(str(url.database)).expanduser().absolute()
        engine = sa.create_engine(
            url.set(database=str(self._file)),
            pool_size=16,
            max_overflow=48,
            pool_use_lifo=True,
            connect_args={"timeout": 30},
            hide_parameters=True,
        )
        sa.event.listen(engine, "connect", _configure_sqlite)
        return engine

    def _create_postgresql_engine(self, url: sa.URL) -> sa.Engine:
        driver = {"connect_timeout": 5, "tcp_user_timeout": 15_000, "client_encoding": "utf8"}
        create = partial(sa.create_engine, url, connect_args=driver, hide_parameters=True)
        try:
            engine = create(pool_size=10, pool_pre_ping=True)
        except ImportError:
            raise InputError('psycopg is not installed; install the extra "postgres"') from None
        self._watchdog = Watchdog(engine, create(pool_size=1, isolation_level="AUTOCOMMIT"))
        return engine

    def _migrate(self) -> None:
        if self._file is not None:
            self._file.parent.mkdir(parents=True, exist_ok=True)
            if not self._file.exists():
                # Private, since a running game's request may hold a bot's credentials.
                self._file.touch(0o600)
            self._file_identity = self._file.stat().st_ino
        with self._engine.connect() as connection:
            if self._file is None:
                self._check_encoding(connection)
            if self._version(connection) == VERSION:
                return
            # Of several servers that start at once, one migrates and the others wait.
            if self._file is None:
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
            else:
                connection.exec_driver_sql("PRAGMA journal_mode=WAL")
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            from alembic import command

            command.upgrade(alembic_config(connection), "head")
            connection.commit()

    def _check_encoding(self, connection: sa.Connection) -> None:
        if (encoding := connection.scalar(sa.text("SHOW server_encoding"))) != "UTF8":
            raise InputError(
                f"{self.name} has the encoding {encoding}, but games hold any Unicode text. Make a "
                "database with `createdb --encoding UTF8 --template template0`, and copy any games "
                "to it with pg_dump. The database was not changed"
            )

    def _version(self, connection: sa.Connection) -> str | None:
        if VERSION_TABLE not in (tables := sa.inspect(connection).get_table_names()):
            if tables and self._file is not None:
                raise InputError(
                    f"{self.name} has tables that batchcolor did not make; name another file. "
                    "The database was not changed"
                )
            return None
        version = connection.scalar(sa.text(f"SELECT version_num FROM {VERSION_TABLE}"))
        if version is not None and not (version.isdecimal() and int(version) <= int(VERSION)):
            raise InputError(
                f"{self.name} has version {version}, which a newer batchcolor wrote; this one "
                f"knows up to version {VERSION}. Upgrade batchcolor. The database was not changed"
            )
        return None if version is None else str(version)

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        with self._guarded(), self._engine.connect() as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """A transaction. Its first statement must write, or SQLite does not isolate it."""
        with self._writer, self.reading() as connection:
            yield connection
            connection.commit()

    def prepare(self, *writes: tuple[Any, list[str]]) -> Callable[[_Values], bool]:
        """A transaction of writes, each with the columns it sets, for the path of a move.

        It is compiled once and goes straight to the driver, so the values must be plain. It asks
        for them once no other writer is in its way. It returns False, and changes nothing, if any
        of the writes finds no row.
        """
        compiled = [write.compile(self._engine, column_keys=columns) for write, columns in writes]
        statements = [(str(each), each.positiontup) for each in compiled]

        def run(make_values: _Values) -> bool:
            with self._writer, self._guarded():
                connection = self._kept or self._engine.raw_connection()
                self._kept = None
                try:
                    cursor, values = connection.cursor(), make_values()
                    for text, order in statements:
                        cursor.execute(text, [values[name] for name in order] if order else values)
                        if not cursor.rowcount:
                            return False
                    connection.commit()
                    self._kept = connection if self._file else None
                    return True
                finally:
                    if self._kept is None:
                        connection.close()  # The pool takes it back, and rolls back what is open.

        return run

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            # SQLite would go on writing to a file that has been deleted.
            if self._file is not None and self._file.stat().st_ino != self._file_identity:
                raise OSError("its file has been replaced; restart the server")
            if self._watchdog is not None:
                self._watchdog.refuse_if_frozen()
            yield
        except (exc.DBAPIError, exc.TimeoutError, OSError, self._driver.Error) as error:
            # An outage stops players' clocks, so a value that a caller chose must not count as one.
            bad_values = self._driver.DataError, self._driver.IntegrityError
            if not isinstance(getattr(error, "orig", error), bad_values):
                self.last_failure = time.time()
            log.error("the database failed: %s", _cause(error))
            raise Unavailable("the database is full or out of reach; try again later") from None

    def insert_if_new(self, table: sa.Table) -> Any:
        return (sqlite if self._file else postgresql).insert(table).on_conflict_do_nothing()

    @property
    def is_answering(self) -> bool:
        return self._watchdog is None or self._watchdog.silence < 1.5

    def close(self) -> None:
        if self._watchdog is not None:
            self._watchdog.close()
        with self._writer:
            if self._kept is not None:
                self._kept.close()
                self._kept = None
        self._engine.dispose()


def _configure_sqlite(connection: Any, record: Any) -> None:
    connection.execute("PRAGMA synchronous=FULL")
    connection.execute("PRAGMA foreign_keys=ON")


def alembic_config(connection: sa.Connection) -> Any:
    from alembic.config import Config

    config = Config(attributes={"connection": connection, "version_table": VERSION_TABLE})
    folder = str(Path(__file__).with_name("migrations"))
    config.set_main_option("script_location", folder.replace("%", "%%"))
    return config


def _cause(error: BaseException) -> str:
    return str(getattr(error, "orig", error)).partition("\n")[0]
