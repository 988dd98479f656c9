package org.kith.overlay.link;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Set;
import java.util.function.Consumer;
import org.kith.overlay.KithException;

/** The secret that all nodes and shells of one overlay share. */
public final class OverlayKey {
    private static final String PREFIX = "kith-key-1:";
    private static final int BYTES = 32;
    private static final int LONGEST_FILE = 1024;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final byte[] secret;

    private OverlayKey(byte[] secret) {
        this.secret = secret;
    }

    public static OverlayKey generate() {
        return new OverlayKey(random(BYTES));
    }

    static byte[] random(int length) {
        byte[] bytes = new byte[length];
        RANDOM.nextBytes(bytes);
        return bytes;
    }

    /** Warns if every user of the machine can read the file. */
    public static OverlayKey read(Path file, Consumer<String> warnings) {
        try (InputStream in = Files.newInputStream(file)) {
            String text = new String(in.readNBytes(LONGEST_FILE), US_ASCII).strip();
            if (!text.matches(PREFIX + "\\p{XDigit}{" + 2 * BYTES + "}")) {
                throw new KithException(
                        file + " is no key, or is damaged; copy it again, or make one with kith keygen");
            }
            if (isPosix(file) && Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_READ)) {
                warnings.accept("every user of this machine can read the key " + file + "; chmod 600 it");
            }
            return new OverlayKey(HexFormat.of().parseHex(text.substring(PREFIX.length())));
        } catch (IOException e) {
            throw new KithException("cannot read the key " + file + ": " + why(e), e);
        }
    }

    /** Makes a file that only its owner can read. An existing one is never replaced: it may be an overlay's only key. */
    public void write(Path file) {
        FileAttribute<?>[] ownerOnly = isPosix(file)
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
                }
                : new FileAttribute<?>[0];
        try (FileChannel out =
                FileChannel.open(file, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), ownerOnly)) {
            out.write(ByteBuffer.wrap((text() + "\n").getBytes(US_ASCII)));
            out.force(true);
        } catch (IOException e) {
            throw new KithException("cannot write the key " + file + ": " + why(e), e);
        }
    }

    private static boolean isPosix(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    private static String why(IOException failure) {
        if (failure instanceof FileAlreadyExistsException) {
            return "it exists already, and is left as it is";
        }
        if (failure instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        return failure instanceof AccessDeniedException ? "permission denied" : String.valueOf(failure.getMessage());
    }

    /** The secret itself, as a key file holds it. */
    public String text() {
        return PREFIX + HexFormat.of().formatHex(secret);
    }

    /** Tells keys apart, and gives nothing away. */
    public String fingerprint() {
        return HexFormat.of().formatHex(derive("fingerprint"), 0, 4);
    }

    /** 32 bytes that only a holder of the key can work out: HMAC-SHA256 of a purpose and values of fixed length. */
    byte[] derive(String purpose, byte[]... values) {
        Hasher mac = Hashing.hmacSha256(secret).newHasher().putString(purpose + "\0", US_ASCII);
        for (byte[] value : values) {
            mac.putBytes(value);
        }
        return mac.hash().asBytes();
    }
}
