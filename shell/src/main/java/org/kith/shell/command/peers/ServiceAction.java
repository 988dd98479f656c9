package org.kith.shell.command.peers;

import org.kith.overlay.node.Costed;
import org.kith.overlay.transport.Network;
import org.kith.shell.output.Reply;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;

/** A command that calls the current node's peer services. Its reply gets the cost of all those calls. */
interface ServiceAction extends SessionAction {
    Reply run(Session session, ServiceCalls calls);

    @Override
    default Reply run(Session session) {
        Network network = session.peer().node().host().network();
        Costed<Reply> done = Costed.of(network, meter -> run(session, new ServiceCalls(session, network, meter)));
        return done.value().costing(done.cost());
    }
}
