package org.kith.storage.kb;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterators;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.KithException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** TDB2 never reuses a block, so each commit adds some 100 kB. This copies a database that is mostly such waste. */
final class Compaction {
    private static final Logger LOG = LoggerFactory.getLogger(Compaction.class);

    private static final int PAGE = 4096;
    private static final long SLACK_BYTES = 4 << 20;

    /** About twice what a fresh copy's indexes take at worst: for a quad in a named graph whose terms are all its own. */
    private static final long BYTES_PER_QUAD = 900;

    private Compaction() {}

    /** For a database with nothing left to publish, which nobody changes meanwhile. A failure leaves it as it was. */
    static void ifDue(BaseFolder folder, Path database, long size) {
        try {
            if (UsedSpace.indexBytes(database) > SLACK_BYTES + size * BYTES_PER_QUAD && !Databases.isOpen(database)) {
                try {
                    Path draft = folder.draft();
                    copy(database, draft);
                    Databases.ifClosed(database, () -> folder.replace(database, draft));
                } finally {
                    folder.dropDraft();
                }
            }
        } catch (KithException e) {
            LOG.warn("{} is not compacted: {}", database, e.getMessage());
        }
    }

    private static void copy(Path database, Path draft) {
        try (TdbTransaction from = TdbTransaction.begin(database, TxnType.READ);
                TdbTransaction to = TdbTransaction.begin(draft, TxnType.WRITE)) {
            Iterator<Quad> all = from.call(QuadTables::all);
            long size = from.call(QuadTables::size);
            for (long done = 0; done < size; done += PAGE) {
                List<Quad> page = from.call(tables -> ImmutableList.copyOf(Iterators.limit(all, PAGE)));
                to.run(tables -> page.forEach(tables::add));
            }
            to.run(tables -> tables.note(size, false));
            to.commit();
        }
    }
}
