package org.kith.storage.read.parse;

import com.apicatalog.jsonld.JsonLdError;
import com.apicatalog.jsonld.document.Document;
import com.apicatalog.jsonld.document.JsonDocument;
import com.apicatalog.jsonld.loader.DocumentLoader;
import com.apicatalog.jsonld.loader.DocumentLoaderOptions;
import com.google.common.base.Ascii;
import com.google.common.base.Suppliers;
import com.google.common.base.Throwables;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kith.overlay.KithException;

/** The remote JSON-LD contexts of one load: refused, or else each fetched once and within bounds. */
public final class RemoteContexts implements DocumentLoader {
    static final int MAX_BYTES = 4 << 20;
    private static final int MAX_CONTEXTS = 64;
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    /** How a site such as schema.org answers with a page, and points at its context. */
    private static final Pattern ALTERNATE =
            Pattern.compile("<([^>]*)>(?=[^,]*rel=\"?alternate)(?=[^,]*type=\"?application/ld\\+json)");

    private final boolean allowed;
    private final Duration patience;
    private final Map<URI, Document> fetched = new HashMap<>();
    private final Supplier<HttpClient> client = Suppliers.memoize(() -> HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .proxy(ProxySelector.getDefault())
            .build());

    public RemoteContexts(boolean allowed) {
        this(allowed, PATIENCE);
    }

    RemoteContexts(boolean allowed, Duration patience) {
        this.allowed = allowed;
        this.patience = patience;
    }

    @Override
    public Document loadDocument(URI iri, DocumentLoaderOptions options) {
        if (!allowed) {
            throw new SyntaxFault(
                    "needs a remote context; give --fetch-contexts, or copy into the file the text of " + iri, 0, 0);
        }
        if (fetched.size() == MAX_CONTEXTS && !fetched.containsKey(iri)) {
            throw fault(iri, "one load fetches " + MAX_CONTEXTS + " contexts at most");
        }
        return fetched.computeIfAbsent(iri, this::fetch);
    }

    private Document fetch(URI iri) {
        HttpResponse<byte[]> response = get(iri);
        Matcher alternate =
                ALTERNATE.matcher(String.join(",", response.headers().allValues("Link")));
        if (!response.headers().firstValue("Content-Type").orElse("").contains("json") && alternate.find()) {
            response = get(response.uri().resolve(alternate.group(1)));
        }
        try {
            JsonDocument document = JsonDocument.of(new ByteArrayInputStream(response.body()));
            document.setDocumentUrl(response.uri());
            return document;
        } catch (JsonLdError e) {
            throw fault(iri, "it is not JSON");
        }
    }

    private HttpResponse<byte[]> get(URI iri) {
        if (!String.valueOf(iri.getScheme()).matches("(?i)https?") || iri.getHost() == null) {
            throw fault(iri, "only http and https are fetched");
        }
        var request = HttpRequest.newBuilder(iri)
                .header("Accept", "application/ld+json, application/json;q=0.9")
                .build();
        var pending = client.get().sendAsync(request, head -> bounded());
        try {
            HttpResponse<byte[]> response = pending.get(patience.toMillis(), TimeUnit.MILLISECONDS);
            if (response.statusCode() != 200) {
                throw fault(iri, "the server answered with status " + response.statusCode());
            }
            return response;
        } catch (TimeoutException e) {
            throw fault(iri, "it did not arrive within " + patience.toSeconds() + " s");
        } catch (ExecutionException e) {
            Throwable root = Throwables.getRootCause(e);
            throw fault(iri, Objects.requireNonNullElse(root.getMessage(), "its server cannot be reached"));
        } catch (InterruptedException e) {
            throw new CancellationException("cancelled");
        } finally {
            pending.cancel(true);
        }
    }

    private static HttpResponse.BodySubscriber<byte[]> bounded() {
        var body = new ByteArrayOutputStream();
        return HttpResponse.BodySubscribers.mapping(
                HttpResponse.BodySubscribers.ofByteArrayConsumer(bytes -> {
                    bytes.ifPresent(body::writeBytes);
                    if (body.size() > MAX_BYTES) {
                        throw new KithException("it is larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
                    }
                }),
                done -> body.toByteArray());
    }

    private static SyntaxFault fault(URI iri, String cause) {
        return new SyntaxFault(
                "cannot fetch the context " + Ascii.truncate(iri.toString(), 160, "...") + ": " + cause, 0, 0);
    }
}
