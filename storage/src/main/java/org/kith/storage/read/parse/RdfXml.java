package org.kith.storage.read.parse;

import com.google.common.primitives.Ints;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.jena.irix.IRIx;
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

/** Stands between the XML parser and Jena's reader of RDF/XML, so that it takes the IRIs that Turtle takes and leaves nothing out. */
final class RdfXml extends XMLFilterImpl {
    private static final String HANDLER = "org.apache.jena.riot.lang.rdfxml.rrx.ParserRRX_SAX";
    private static final Field BASE = baseField();

    private final TermFactory profile;
    private @Nullable Locator place;

    private RdfXml(XMLReader parser, TermFactory profile) {
        super(parser);
        this.profile = profile;
    }

    static void parse(Reader text, long fileBytes, TermFactory profile, StreamRDF out) throws IOException {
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
            throw new SyntaxFault(e.getMessage(), e.getLineNumber(), e.getColumnNumber());
        } catch (SAXException | ParserConfigurationException e) {
            throw Parsers.fault(e, profile);
        }
    }

    /** Jena offers no way to put a filter before its handler, whose class is not public. */
    private static ContentHandler handler(TermFactory profile, StreamRDF out) {
        try {
            Constructor<? extends ContentHandler> constructor = Class.forName(HANDLER)
                    .asSubclass(ContentHandler.class)
                    .getDeclaredConstructor(String.class, ParserProfile.class, StreamRDF.class, Context.class);
            constructor.setAccessible(true);
            ContentHandler handler = constructor.newInstance(
                    null, profile, out, RIOT.getContext().copy());
            // The handler resolves every IRI through its base, and Jena's own kind of base refuses imperfect ones.
            BASE.set(handler, profile.initialBase());
            return handler;
        } catch (ReflectiveOperationException e) {
            throw otherJena(e);
        }
    }

    private static Field baseField() {
        try {
            Field field = Class.forName(HANDLER).getDeclaredField("currentBase");
            field.setAccessible(true);
            return field;
        } catch (ReflectiveOperationException e) {
            throw otherJena(e);
        }
    }

    private IRIx currentBase() {
        try {
            return (IRIx) BASE.get(getContentHandler());
        } catch (IllegalAccessException e) {
            throw otherJena(e);
        }
    }

    private static LinkageError otherJena(ReflectiveOperationException cause) {
        return new LinkageError("this release of Jena reads RDF/XML in another way", cause);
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
        boolean root = namespace.equals(RDF.uri) && name.equals("RDF");
        super.startElement(namespace, name, qualified, root ? withAbsoluteBase(attributes) : withTypeLast(attributes));
    }

    /** Jena applies the xml:base of rdf:RDF three times, which only an absolute one survives. */
    private Attributes withAbsoluteBase(Attributes attributes) {
        int index = attributes.getIndex(XMLConstants.XML_NS_URI, "base");
        if (index < 0) {
            return attributes;
        }
        AttributesImpl changed = new AttributesImpl(attributes);
        changed.setValue(
                index, currentBase().resolve(attributes.getValue(index)).str());
        return changed;
    }

    /** Jena ignores the property attributes that follow rdf:type. */
    private static Attributes withTypeLast(Attributes attributes) {
        int index = attributes.getIndex(RDF.uri, "type");
        if (index < 0) {
            return attributes;
        }
        AttributesImpl moved = new AttributesImpl(attributes);
        moved.removeAttribute(index);
        moved.addAttribute(
                RDF.uri, "type", attributes.getQName(index), attributes.getType(index), attributes.getValue(index));
        return moved;
    }

    /** A typed literal is made here. Jena leaves its datatype relative, so the profile needs the element's base. */
    @Override
    public void endElement(String namespace, String name, String qualified) throws SAXException {
        profile.base(currentBase());
        super.endElement(namespace, name, qualified);
    }

    @Override
    public void skippedEntity(String name) {
        throw new SyntaxFault(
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
