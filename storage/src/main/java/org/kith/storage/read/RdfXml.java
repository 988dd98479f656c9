package org.kith.storage.read;

import com.google.common.primitives.Ints;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.lang.reflect.Constructor;
import java.util.Set;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.jena.irix.IRIs;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.system.ParserProfile;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.util.JenaXMLInput;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.ContentHandler;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.XMLReader;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.XMLFilterImpl;

/** Stands between the XML parser and Jena's reader of RDF/XML, to repair IRIs and to refuse what would be left out. */
final class RdfXml extends XMLFilterImpl {
    private static final String HANDLER = "org.apache.jena.riot.lang.rdfxml.rrx.ParserRRX_SAX";
    private static final Set<String> IRI_ATTRIBUTES = Set.of("about", "resource", "datatype", "type");

    private final Profile profile;
    private @Nullable Locator place;

    private RdfXml(XMLReader parser, Profile profile) {
        super(parser);
        this.profile = profile;
    }

    static void parse(Reader text, long fileBytes, Profile profile, StreamRDF out) throws IOException {
        try {
            XMLReader parser = JenaXMLInput.createXMLReader();
            parser.setFeature("http://xml.org/sax/features/namespaces", true);
            parser.setFeature("http://xml.org/sax/features/namespace-prefixes", true);
            // Large ontologies use an entity in every IRI. Limits that grow with the file still stop a small bomb.
            parser.setProperty("jdk.xml.entityExpansionLimit", Ints.saturatedCast(64_000 + 4 * fileBytes));
            parser.setProperty("jdk.xml.totalEntitySizeLimit", Ints.saturatedCast(50_000_000 + 100 * fileBytes));
            ContentHandler handler = handler(profile, out);
            parser.setProperty("http://xml.org/sax/properties/lexical-handler", handler);
            RdfXml filter = new RdfXml(parser, profile);
            filter.setContentHandler(handler);
            filter.parse(new InputSource(withoutLeadingSpace(text)));
        } catch (SAXParseException e) {
            throw new Fault(e.getMessage(), e.getLineNumber(), e.getColumnNumber());
        } catch (SAXException | ParserConfigurationException e) {
            throw Parsers.fault(e, profile);
        }
    }

    /** Jena offers no way to put a filter before its handler, whose class is not public. */
    private static ContentHandler handler(Profile profile, StreamRDF out) {
        try {
            Constructor<? extends ContentHandler> constructor = Class.forName(HANDLER)
                    .asSubclass(ContentHandler.class)
                    .getDeclaredConstructor(String.class, ParserProfile.class, StreamRDF.class, Context.class);
            constructor.setAccessible(true);
            return constructor.newInstance(
                    profile.base(), profile, out, RIOT.getContext().copy());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this release of Jena reads RDF/XML in another way", e);
        }
    }

    /** XML allows nothing before its declaration, but pasted files have blank lines there. They move inside it. */
    private static Reader withoutLeadingSpace(Reader text) throws IOException {
        char[] start = new char[1024];
        int count = Math.max(0, text.read(start));
        String moved = new String(start, 0, count).replaceFirst("^(\\s+)(<\\?xml\\s[^>]*>)", "$2$1");
        PushbackReader whole = new PushbackReader(text, start.length);
        whole.unread(moved.toCharArray());
        return whole;
    }

    @Override
    public void setDocumentLocator(Locator locator) {
        place = locator;
        super.setDocumentLocator(locator);
    }

    @Override
    public void startElement(String namespace, String name, String qualified, Attributes attributes)
            throws SAXException {
        profile.at(line());
        Attributes passed = attributes;
        for (int i = 0; i < attributes.getLength(); i++) {
            String value = attributes.getValue(i);
            boolean holdsIri =
                    attributes.getURI(i).equals(RDF.uri) && IRI_ATTRIBUTES.contains(attributes.getLocalName(i));
            if (holdsIri && !Iris.repair(value).equals(value) && !IRIs.check(value)) {
                AttributesImpl repaired = new AttributesImpl(passed);
                repaired.setValue(i, profile.repair(value));
                passed = repaired;
            }
        }
        super.startElement(namespace, name, qualified, passed);
    }

    @Override
    public void skippedEntity(String name) {
        throw new Fault(
                "needs the external entity " + name + ", and nothing is ever fetched; copy its text into the file",
                line(),
                0);
    }

    @Override
    public void error(SAXParseException e) throws SAXException {
        throw e;
    }

    private int line() {
        return place == null ? 0 : place.getLineNumber();
    }
}
