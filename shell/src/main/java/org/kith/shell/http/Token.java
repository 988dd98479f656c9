package org.kith.shell.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.storage.text.TextFile;

/** The secret that lets an HTTP client change data. */
public final class Token {
    private static final Pattern FORM = Pattern.compile("[A-Za-z0-9._~+/=-]{16,1024}");
    private static final Pattern HEADER = Pattern.compile("(?i)(Bearer|Basic) +(\\S+)");

    private final byte[] secret;

    private Token(String secret) {
        this.secret = secret.getBytes(UTF_8);
    }

    /** Read from a file, so that it does not show in the process list. */
    public static Token read(Path file, Consumer<String> warnings) {
        String text = TextFile.read(file, warnings).strip();
        if (!FORM.matcher(text).matches()) {
            throw new KithException("--http-token " + file + ": it must hold one word of 16 to 1,024 letters, digits"
                    + " and -._~+/=, such as 'openssl rand -hex 24' prints");
        }
        return new Token(text);
    }

    /** Whether an Authorization header has the token, as a bearer's or as any user's password. */
    boolean accepts(@Nullable String authorization) {
        Matcher parts = HEADER.matcher(String.valueOf(authorization));
        if (!parts.matches()) {
            return false;
        }
        String shown = parts.group(1).equalsIgnoreCase("Basic") ? password(parts.group(2)) : parts.group(2);
        return MessageDigest.isEqual(shown.getBytes(UTF_8), secret);
    }

    private static String password(String credentials) {
        try {
            String both = new String(Base64.getDecoder().decode(credentials), UTF_8);
            return both.substring(both.indexOf(':') + 1);
        } catch (IllegalArgumentException notBase64) {
            return "";
        }
    }
}
