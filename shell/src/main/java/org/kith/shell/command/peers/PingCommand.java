package org.kith.shell.command.peers;

import com.google.common.math.Stats;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.kith.overlay.service.Contact;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "ping", description = "Time round trips straight to a peer; 'route' shows the overlay's way.")
public final class PingCommand implements ServiceAction {
    @Parameters(paramLabel = "NODE", description = "A name that 'peers' lists.")
    String name;

    @Option(
            names = {"-c", "--count"},
            paramLabel = "N",
            description = "How many, one after another. Default: ${DEFAULT-VALUE}.")
    int count = 3;

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        if (count < 1) {
            throw new UsageException("--count must be at least 1");
        }
        Contact peer = calls.contact(name);
        List<Double> trips = new ArrayList<>();
        while (trips.size() < count) {
            Duration trip = calls.ask(peer, (information, meter) -> information.ping(peer.peer(), meter));
            trips.add(trip.toNanos() / 1e6);
            session.progress().update("pinging", trips.size(), count);
        }
        Stats stats = Stats.of(trips);
        return Reply.line(
                Text.count(count, "round trip") + " to " + peer.name() + ": least "
                        + Text.decimal(stats.min(), 2) + " ms, mean " + Text.decimal(stats.mean(), 2)
                        + " ms, most " + Text.decimal(stats.max(), 2) + " ms",
                "name",
                peer.name(),
                "roundTripsMs",
                trips,
                "meanMs",
                stats.mean());
    }
}
