package org.kith.overlay.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Suppliers;
import com.google.common.base.Throwables;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.primitives.Longs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.function.Supplier;
import org.kith.overlay.KithException;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.Cache;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompactionOptionsUniversal;
import org.rocksdb.CompactionStopStyle;
import org.rocksdb.CompactionStyle;
import org.rocksdb.CompressionOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.DBOptions;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.WALRecoveryMode;
import org.rocksdb.WriteBufferManager;
import org.rocksdb.WriteOptions;
import org.rocksdb.util.StdErrLogger;

/**
 * How RocksDB is set up. All nodes of a process share one block cache, one budget for write buffers and RocksDB's own
 * threads. These live as long as the process, and are made, with the native library, when the first store is opened.
 */
record RocksSettings(
        Options options,
        DBOptions database,
        List<ColumnFamilyDescriptor> families,
        WriteOptions synced,
        ReadOptions oneKey) {
    /** A table's letter, a key space and a key: all that the addresses of one key's records share. */
    private static final int KEY_PREFIX_BYTES = 2 + 2 * Long.BYTES;

    /** Each of the cache and the write buffers takes so much, outside the heap. */
    private static final long MEMORY_BYTES =
            Longs.constrainToRange(Runtime.getRuntime().maxMemory() / 8, 32L << 20, 512L << 20);

    private static final Supplier<RocksSettings> SHARED = Suppliers.memoize(RocksSettings::make);

    static RocksSettings shared() {
        return SHARED.get();
    }

    /** Whether all that lies from one stored key up to but without another has the same prefix. */
    static boolean withinOneKey(byte[] from, byte[] to) {
        if (from.length < KEY_PREFIX_BYTES) {
            return false;
        }
        int common = Arrays.mismatch(from, to);
        int last = KEY_PREFIX_BYTES - 1;
        boolean nextPrefix = common == last && to.length == KEY_PREFIX_BYTES && to[last] == (byte) (from[last] + 1);
        return common >= KEY_PREFIX_BYTES || nextPrefix;
    }

    /** RocksDB would delete its unpacked library only at a clean exit, and so leave 17 MB behind at every crash. */
    private static void loadLibrary() throws IOException {
        Path unpacked = Files.createTempDirectory("kith-rocksdb-");
        try {
            NativeLibraryLoader.getInstance().loadLibrary(unpacked.toString());
            RocksDB.loadLibrary();
        } finally {
            MoreFiles.deleteRecursively(unpacked, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }

    private static RocksSettings make() {
        try {
            loadLibrary();
        } catch (IOException | RuntimeException | LinkageError e) {
            throw new KithException(
                    "cannot load RocksDB, which keeps a data folder: "
                            + Throwables.getRootCause(e).getMessage()
                            + "; it needs 64-bit Linux or macOS, and a java.io.tmpdir from which programs may run",
                    e);
        }
        Cache cache = new LRUCache(2 * MEMORY_BYTES);
        var tables = new BlockBasedTableConfig()
                .setBlockCache(cache)
                .setCacheIndexAndFilterBlocks(true)
                .setPinL0FilterAndIndexBlocksInCache(true)
                // Neighbouring entries share long prefixes and repeat their terms, which large blocks turn to use.
                .setBlockSize(32 << 10)
                .setBlockRestartInterval(32)
                .setFilterPolicy(new BloomFilter(10))
                .setWholeKeyFiltering(false);
        // So that a log which is missing or cut short is noticed, unless a crash ended it. Java has no setter for it.
        Properties tracking = new Properties();
        tracking.setProperty("track_and_verify_wals_in_manifest", "true");
        Options options = new Options(DBOptions.getDBOptionsFromProps(tracking), new ColumnFamilyOptions())
                .setCreateIfMissing(true)
                .setTableFormatConfig(tables)
                .useCappedPrefixExtractor(KEY_PREFIX_BYTES)
                .setCompressionType(CompressionType.ZSTD_COMPRESSION)
                .setCompressionOptions(new CompressionOptions().setLevel(-1))
                .setWriteBufferManager(new WriteBufferManager(MEMORY_BYTES, cache))
                .setWriteBufferSize(64 << 20)
                .setArenaBlockSize(128 << 10)
                .setAllowConcurrentMemtableWrite(false)
                // Keys are hashes, so every file overlaps every other. Levels would rewrite each entry many times more.
                .setCompactionStyle(CompactionStyle.UNIVERSAL)
                // Merging many files of like size at once rewrites an entry once for each 30-fold growth.
                .setCompactionOptionsUniversal(new CompactionOptionsUniversal()
                        .setMinMergeWidth(10)
                        .setStopStyle(CompactionStopStyle.CompactionStopStyleSimilarSize)
                        .setSizeRatio(500)
                        .setMaxSizeAmplificationPercent(5000))
                .setLevel0FileNumCompactionTrigger(32)
                .setLevel0SlowdownWritesTrigger(64)
                .setLevel0StopWritesTrigger(96)
                .setMaxBackgroundJobs(Math.max(4, Runtime.getRuntime().availableProcessors()))
                // The default would open a log that is damaged in its middle, and drop the commits behind the damage.
                .setWalRecoveryMode(WALRecoveryMode.TolerateCorruptedTailRecords)
                // So that a store opens on a nearly full disk.
                .setAvoidFlushDuringRecovery(true)
                // Hundreds of idle nodes must not each reserve room, write a log file and start threads.
                .setAllowFAllocate(false)
                .setLogger(new StdErrLogger(InfoLogLevel.FATAL_LEVEL))
                .setInfoLogLevel(InfoLogLevel.FATAL_LEVEL)
                .setStatsDumpPeriodSec(0)
                .setStatsPersistPeriodSec(0)
                .setMaxFileOpeningThreads(1);
        options.setCreateMissingColumnFamilies(true);
        // Staged blocks are compressed already, and are read once.
        var staged = new ColumnFamilyOptions()
                .setTableFormatConfig(new BlockBasedTableConfig().setNoBlockCache(true))
                .setCompressionType(CompressionType.NO_COMPRESSION)
                .setDisableAutoCompactions(true)
                .setArenaBlockSize(16 << 10);
        var families = List.of(
                new ColumnFamilyDescriptor(RocksDB.DEFAULT_COLUMN_FAMILY, new ColumnFamilyOptions(options)),
                new ColumnFamilyDescriptor("staged".getBytes(UTF_8), staged));
        return new RocksSettings(
                options,
                new DBOptions(options),
                families,
                new WriteOptions().setSync(true),
                new ReadOptions().setPrefixSameAsStart(true));
    }
}
