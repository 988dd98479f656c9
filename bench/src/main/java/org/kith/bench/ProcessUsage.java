package org.kith.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What Linux has counted for this process. Where it does not tell, a figure is NaN. */
final class ProcessUsage {
    private static final Path SELF = Path.of("/proc/self");

    private ProcessUsage() {}

    /** The bytes sent on their way to a disk so far, temporary files included. */
    static double bytesWritten() {
        return field("io", "write_bytes:");
    }

    /** Since the last {@link #resetPeak}. It counts native memory and mapped files too. */
    static double peakResidentBytes() {
        return 1024 * field("status", "VmHWM:");
    }

    /** Returns whether the system allowed it. */
    static boolean resetPeak() {
        try {
            Files.writeString(SELF.resolve("clear_refs"), "5");
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private static double field(String file, String name) {
        try {
            return Files.readAllLines(SELF.resolve(file)).stream()
                    .filter(line -> line.startsWith(name))
                    .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")))
                    .findFirst()
                    .orElse(Double.NaN);
        } catch (IOException e) {
            return Double.NaN;
        }
    }
}
