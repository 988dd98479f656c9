package org.kith.storage.read.parse;

import org.apache.jena.atlas.io.PeekReader;
import org.apache.jena.riot.system.RiotChars;
import org.apache.jena.riot.tokens.Token;
import org.apache.jena.riot.tokens.TokenType;
import org.apache.jena.riot.tokens.TokenizerText;
import org.apache.jena.riot.tokens.TokenizerWrapper;

/** Jena's tokens for Turtle and its relatives, but a language tag may have underscores, as it may in XML and JSON. */
final class Tokens extends TokenizerWrapper {
    private final PeekReader text;
    private boolean afterDot;

    Tokens(PeekReader text, ParserErrors complaints) {
        super(TokenizerText.create().source(text).errorHandler(complaints).build());
        this.text = text;
    }

    @Override
    public Token next() {
        Token token = super.next();
        afterDot = token.hasType(TokenType.DOT);
        if (token.hasType(TokenType.LITERAL_LANG) && text.peekChar() == '_') {
            token.setImage2(token.getImage2() + restOfTag());
        }
        return token;
    }

    private String restOfTag() {
        text.readChar();
        if (!RiotChars.isA2ZN(text.peekChar())) {
            // It starts a blank node label.
            text.pushbackChar('_');
            return "";
        }
        StringBuilder rest = new StringBuilder("_");
        while (RiotChars.isA2ZN(text.peekChar()) || text.peekChar() == '_' || text.peekChar() == '-') {
            rest.append((char) text.readChar());
        }
        return rest.toString();
    }

    boolean endedWithoutDot() {
        return !afterDot && !hasNext();
    }
}
