package org.kith.shell.command;

import org.kith.shell.output.Reply;

/** A command that needs a testbed. A standalone node refuses it. */
interface TestbedAction extends Action {
    @Override
    default Reply onNode(NodeSession session) {
        throw NodeSession.needsTestbed();
    }
}
