package org.kith.storage.read.parse;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;

/**
 * Collects what Titanium leaves out of a document, of which it tells only {@code java.util.logging}. While one is open,
 * Titanium's records from this thread come here and are not printed. Those from other threads pass as before.
 */
final class TitaniumLog implements AutoCloseable {
    private static final ThreadLocal<TitaniumLog> OPEN = new ThreadLocal<>();

    @SuppressWarnings("UnusedVariable") // A logger that nobody holds is collected, and its filter with it.
    private static final List<Logger> LOGGERS = Stream.of(
                    "context.ActiveContextBuilder",
                    "context.TermDefinitionBuilder",
                    "expansion.ObjectExpansion1314",
                    "expansion.UriExpansion",
                    "deseralization.JsonLdToRdf")
            .map(name -> listenTo("com.apicatalog.jsonld." + name))
            .toList();

    private final Set<String> unmappedKeys = new LinkedHashSet<>();
    private final Set<String> likeKeywords = new LinkedHashSet<>();

    private TitaniumLog() {}

    static TitaniumLog open() {
        TitaniumLog log = new TitaniumLog();
        OPEN.set(log);
        return log;
    }

    private static Logger listenTo(String name) {
        Logger logger = Logger.getLogger(name);
        if (!logger.isLoggable(Level.WARNING)) {
            logger.setLevel(Level.WARNING);
        }
        logger.setFilter(record -> {
            TitaniumLog log = OPEN.get();
            if (log != null) {
                log.take(record);
            }
            return log == null;
        });
        return logger;
    }

    private void take(LogRecord record) {
        // The second is a key of a context.
        if (record.getMessage().startsWith("An undefined term")
                || record.getMessage().contains("has form of a keyword")) {
            unmappedKeys.add(JsonLdEscapes.restore((String) record.getParameters()[0]));
        } else if (record.getMessage().contains("of keyword form")) {
            likeKeywords.add((String) record.getParameters()[0]);
        }
    }

    /** Keys that no context maps to an IRI. */
    Set<String> unmappedKeys() {
        return unmappedKeys;
    }

    /** Keys, identifiers and types such as {@code @alice}, which JSON-LD reserves for later keywords. */
    Set<String> likeKeywords() {
        return likeKeywords;
    }

    @Override
    public void close() {
        OPEN.remove();
    }
}
