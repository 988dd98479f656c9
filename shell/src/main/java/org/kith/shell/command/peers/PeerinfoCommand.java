package org.kith.shell.command.peers;

import com.google.common.base.Strings;
import com.google.gson.JsonObject;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.service.Contact;
import org.kith.overlay.service.PeerInformation;
import org.kith.overlay.transport.Traffic;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "peerinfo", description = "Ask a peer for its uptime, traffic and storage.")
public final class PeerinfoCommand implements ServiceAction {
    @Parameters(paramLabel = "NODE", arity = "0..1", description = "Default: the current node.")
    @Nullable
    String name;

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        Contact peer = calls.contact(name);
        PeerInformation.Report report = calls.ask(peer, (information, meter) -> information.report(peer.peer(), meter));
        return Reply.of(() -> json(report), page -> print(report, page));
    }

    private static JsonObject json(PeerInformation.Report report) {
        JsonObject json = AdvertisementSyntax.json(report.peer());
        json.addProperty("uptimeMillis", report.uptimeMillis());
        json.add("sent", json(report.sent()));
        json.add("received", json(report.received()));
        report.storage().forEach(amount -> json.addProperty(amount.name(), amount.count()));
        return json;
    }

    private static JsonObject json(Traffic traffic) {
        return Json.object("messages", traffic.messages(), "bytes", traffic.bytes());
    }

    private static void print(PeerInformation.Report report, Page page) {
        page.line("peer      " + report.peer().name() + " in " + report.peer().domain());
        page.line("uptime    " + Text.duration(report.uptimeMillis()));
        page.line("sent      " + text(report.sent()));
        page.line("received  " + text(report.received()));
        report.storage()
                .forEach(amount -> page.line(Strings.padEnd(amount.name(), 10, ' ') + Text.number(amount.count())));
    }

    private static String text(Traffic traffic) {
        return Text.count(traffic.messages(), "message") + ", " + Text.bytes(traffic.bytes());
    }
}
