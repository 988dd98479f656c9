package org.kith.shell.command.peers;

import com.google.common.base.Ascii;
import com.google.common.base.Enums;
import com.google.common.base.Strings;
import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.reflect.TypeToken;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Advertisement.Attribute;
import org.kith.overlay.service.Advertisement.Kind;
import org.kith.overlay.service.Contact;
import org.kith.shell.output.Json;
import org.kith.shell.output.UsageException;

/** Advertisements as they are typed and shown. Wherever a name may stand, so may the JSON that mkadv gives. */
final class AdvertisementSyntax {
    private AdvertisementSyntax() {}

    /** @param kind what the command needs, or null for whatever the word says */
    static Advertisement read(String word, @Nullable Kind kind, List<String> pairs) {
        Advertisement given = word.startsWith("{")
                ? parse(word)
                : new Advertisement(kind == null ? Kind.OTHER : kind, word, List.of());
        if (kind != null && given.kind() != kind) {
            throw new UsageException("that advertisement's type is " + given.kind() + ", and " + kind + " is needed");
        }
        List<Attribute> attributes = new ArrayList<>(given.attributes());
        pairs.forEach(pair -> attributes.add(attribute(pair)));
        var advertisement = new Advertisement(given.kind(), given.name(), attributes);
        advertisement.check();
        return advertisement;
    }

    static String name(String word, Kind kind) {
        return read(word, kind, List.of()).name();
    }

    static Attribute attribute(String pair) {
        int equals = pair.indexOf('=');
        if (equals < 1) {
            throw new UsageException("'" + pair + "' is no attribute; write NAME=VALUE, in quotes if it has spaces");
        }
        return new Attribute(pair.substring(0, equals), pair.substring(equals + 1));
    }

    private static Advertisement parse(String text) {
        record Form(
                @Nullable String type,
                @Nullable String name,
                @Nullable Map<String, @Nullable String> attributes) {}
        var wrong =
                new UsageException("'" + Ascii.truncate(text, 40, "...") + "' is no advertisement; mkadv makes one");
        try {
            Form form = new Gson().fromJson(JsonParser.parseString(text), TypeToken.get(Form.class));
            Kind kind = Enums.getIfPresent(Kind.class, Ascii.toUpperCase(Strings.nullToEmpty(form.type)))
                    .orNull();
            if (kind == null || form.name == null) {
                throw wrong;
            }
            List<Attribute> attributes = new ArrayList<>();
            if (form.attributes != null) {
                form.attributes.forEach(
                        (name, value) -> attributes.add(new Attribute(name, Strings.nullToEmpty(value))));
            }
            return new Advertisement(kind, form.name, attributes);
        } catch (JsonParseException e) {
            throw wrong;
        }
    }

    static JsonObject json(Advertisement advertisement) {
        return Json.object(
                "type",
                advertisement.kind().toString(),
                "name",
                advertisement.name(),
                "attributes",
                attributeMap(advertisement));
    }

    static Map<String, String> attributeMap(Advertisement advertisement) {
        Map<String, String> attributes = new LinkedHashMap<>();
        advertisement.attributes().forEach(attribute -> attributes.put(attribute.name(), attribute.value()));
        return attributes;
    }

    static String attributes(Advertisement advertisement) {
        return advertisement.attributes().stream()
                .map(attribute -> attribute.name() + "=" + attribute.value())
                .collect(Collectors.joining(", "));
    }

    static JsonObject json(Contact peer) {
        String id = peer.peer().id().toString();
        String address = peer.peer().address();
        return Json.object("name", peer.name(), "domain", peer.domain().iri(), "id", id, "address", address);
    }
}
