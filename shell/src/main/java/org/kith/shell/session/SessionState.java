package org.kith.shell.session;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.ring.Id;
import org.kith.overlay.service.Group;
import org.kith.shell.format.Format;
import org.kith.shell.format.Prefixes;
import org.kith.shell.interpreter.ClientFiles;
import org.kith.shell.interpreter.Turns;

/** What either kind of session remembers. Commands reach it through {@link Session}. */
final class SessionState {
    final Prefixes prefixes = new Prefixes();
    final Suggestions suggestions;

    /** Commands and completion run one at a time. */
    final Turns turns = new Turns();

    /** Each node's current group. */
    final Map<Id, Group> groups = new HashMap<>();

    @Nullable
    ClientFiles files;

    Format format = Format.TABLE;

    SessionState(Session session) {
        suggestions = new Suggestions(session);
    }
}
