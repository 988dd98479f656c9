package org.kith.testbed;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.message.Envelope;
import org.kith.overlay.ring.Id;
import org.kith.overlay.transport.Host;
import org.kith.overlay.transport.Network;

/**
 * What the links of a testbed do to messages: cut them off, lose them, repeat them or hold them back. It works alike
 * on every transport, and nodes notice it only by what arrives. On the simulator the seed fixes it.
 */
public final class Weather {
    /** A message that is held back comes this late at most: after its sender has tried again, or given up. */
    private static final Duration LATEST = Duration.ofSeconds(20);

    /** The shares of all messages, each from 0 to 1, that are lost, that come twice, and that come late. */
    public record Faults(double lost, double repeated, double late) {
        public static final Faults NONE = new Faults(0, 0, 0);

        public Faults {
            if (!DoubleStream.of(lost, repeated, late).allMatch(share -> share >= 0 && share <= 1)) {
                throw new KithException("a share of the messages must be from 0 to 100%");
            }
        }
    }

    private final Random random;
    private final Map<Id, Integer> sides = new ConcurrentHashMap<>();
    private volatile Faults faults = Faults.NONE;
    private int cuts;
    private boolean disturbed;

    Weather(long seed) {
        random = new Random(seed);
    }

    /** Cuts some nodes off from all others, and so also from those that were cut off before. */
    public void partition(Collection<Member> side) {
        cuts++;
        disturbed = true;
        side.forEach(member -> sides.put(member.id(), cuts));
    }

    public void set(Faults chosen) {
        faults = chosen;
        disturbed |= !chosen.equals(Faults.NONE);
    }

    /** Ends all partitions and faults. */
    public void heal() {
        sides.clear();
        faults = Faults.NONE;
    }

    public boolean isCalm() {
        return sides.isEmpty() && faults.equals(Faults.NONE);
    }

    /** Nodes that reach each other have the same number. */
    int side(Member member) {
        return side(member.id());
    }

    private int side(Id id) {
        return sides.getOrDefault(id, 0);
    }

    void placeBeside(Member newcomer, Member member) {
        if (side(member) != 0) {
            sides.put(newcomer.id(), side(member));
        }
    }

    /** Whether it has been anything but calm since {@link #forget}. */
    boolean wasDisturbed() {
        return disturbed;
    }

    void forget() {
        disturbed = !isCalm();
    }

    /** The host of a node that is out in this weather. */
    @Internal
    public Host expose(Host host, Id id) {
        return new Exposed(host, id);
    }

    private final class Exposed implements Host {
        private final Host host;
        private final Id id;

        Exposed(Host host, Id id) {
            this.host = host;
            this.id = id;
        }

        @Override
        public void listen(Receiver receiver) {
            host.listen((envelope, bytes) -> {
                Faults now = faults;
                if (side(envelope.from().id()) != side(id) || happens(now.lost)) {
                    return;
                }
                boolean late = happens(now.late);
                if (late || happens(now.repeated)) {
                    // Cubed, so that most are only a little late.
                    long nanos = (long) (Math.pow(random.nextDouble(), 3) * LATEST.toNanos());
                    host.schedule(nanos, () -> receiver.receive(envelope, bytes));
                }
                if (!late) {
                    receiver.receive(envelope, bytes);
                }
            });
        }

        private boolean happens(double share) {
            return share > 0 && random.nextDouble() < share;
        }

        @Override
        public Network network() {
            return host.network();
        }

        @Override
        public String address() {
            return host.address();
        }

        @Override
        public int send(String address, Envelope envelope) {
            return host.send(address, envelope);
        }

        @Override
        public void hangUp(String address) {
            host.hangUp(address);
        }

        @Override
        public void execute(Runnable task) {
            host.execute(task);
        }

        @Override
        public void schedule(long delayNanos, Runnable task) {
            host.schedule(delayNanos, task);
        }

        @Override
        public <T> CompletableFuture<T> urgentWork(Supplier<T> task) {
            return host.urgentWork(task);
        }

        @Override
        public <T> CompletableFuture<T> work(Supplier<T> task) {
            return host.work(task);
        }

        @Override
        public void close() {
            host.close();
        }
    }
}
