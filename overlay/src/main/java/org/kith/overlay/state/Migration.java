package org.kith.overlay.state;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.kith.overlay.state.format1.Format1Database;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Copies a share of format 1 into an empty store, and shows its progress. */
final class Migration {
    private static final Logger LOG = LoggerFactory.getLogger(Migration.class);
    private static final long BYTES_PER_COMMIT = 4 << 20;
    private static final long RECORDS_PER_LOG_LINE = 250_000;

    private long records;
    private long uncommitted;

    void copy(Path old, RecordStore into) throws IOException {
        LOG.info("Migrating {} ({} MB) to format 2", old, Files.size(old) / 1_000_000);
        Map<String, ByteMap> byName = Map.of("records", into.records(), "eras", into.tokens(), "values", into.values());
        Format1Database.read(old, (map, key, value) -> {
            requireNonNull(byName.get(map)).set(key, value);
            uncommitted += SortedChanges.bytes(key, value);
            if (uncommitted > BYTES_PER_COMMIT) {
                into.commit();
                uncommitted = 0;
            }
            if (++records % RECORDS_PER_LOG_LINE == 0) {
                LOG.info("Migrating {}: {} records so far", old, records);
            }
        });
        into.commit();
    }
}
