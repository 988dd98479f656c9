package org.kith.storage.kb;

import com.google.common.hash.Hashing;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;

/** A {@link RecordLog} in which a record is found by its bytes. */
final class RecordIndex {
    static final int ABSENT = -1;

    private final RecordLog log = new RecordLog();

    /** By a record's hash, or by the next free key if another record has that. */
    private final Int2IntOpenHashMap numbers = new Int2IntOpenHashMap(0);

    /** The number that these bytes were last given, or {@link #ABSENT}. */
    int find(byte[] record) {
        return numbers.getOrDefault(key(record), ABSENT);
    }

    /** Gives the next number, also to bytes that had one. */
    int append(byte[] record) {
        int key = key(record);
        int number = log.append(record);
        numbers.put(key, number);
        return number;
    }

    byte[] get(int number) {
        return log.get(number);
    }

    private int key(byte[] record) {
        int key = Hashing.farmHashFingerprint64().hashBytes(record).asInt();
        while (numbers.containsKey(key) && !Arrays.equals(log.get(numbers.get(key)), record)) {
            key++;
        }
        return key;
    }
}
