package org.kith.overlay.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.node.Question;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.service.Advertisement.Attribute;
import org.kith.overlay.service.Advertisement.Kind;

class ServicesTest {
    private static final Group CLUB = new Group("club");
    private static final Search PEERS = Search.all(Kind.PEER);
    private static final Search NOTES = Search.all(Kind.OTHER);
    private static final Pipe JOBS = new Pipe(Group.WORLD, "jobs");

    private static void publish(Community peers, int at, Group group, String name, Duration lifetime, boolean renewed) {
        var note = new Advertisement(Kind.OTHER, name, List.of(new Attribute("topic", "Moons of " + name)));
        peers.await(meter -> peers.at(at).discovery().publish(group, note, lifetime, renewed, meter));
    }

    private static void open(Community peers, int at, Pipe pipe, Pipe.Type type) {
        peers.await(meter -> peers.at(at).pipes().open(pipe, type, List.of(), meter));
    }

    private static Pipes.Delivery send(Community peers, int from, Pipe pipe, String text) {
        return peers.run(meter -> peers.at(from).pipes().send(pipe, text, meter));
    }

    private static void found(Community peers, int founder, int... members) {
        peers.await(meter -> peers.at(founder).groups().create(CLUB, List.of(), meter));
        for (int member : members) {
            peers.await(meter -> peers.at(member).groups().join(CLUB, meter));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sim", "inproc", "tcp"})
    void groupsScopeDiscoveryAndPropagation(String transport) {
        try (var peers = new Community(transport, Schemes.DEFAULT, 6, null)) {
            found(peers, 1, 0, 5);
            assertThat(peers.names(2, Group.WORLD, PEERS)).containsExactly("n0", "n1", "n2", "n3", "n4", "n5");
            assertThat(peers.names(2, new Group("http://d1.example"), PEERS)).containsExactly("n1", "n4");
            assertThat(peers.names(2, CLUB, PEERS)).containsExactly("n0", "n1", "n5");
            assertThat(peers.names(5, CLUB, Search.all(Kind.KB))).containsExactly("n0");
            assertThat(peers.names(3, Group.WORLD, Search.all(Kind.GROUP)))
                    .containsExactly("club", "http://d0.example", "http://d1.example", "http://d2.example");

            publish(peers, 5, CLUB, "Saturn", Duration.ofHours(1), true);
            publish(peers, 1, CLUB, "Mars", Duration.ofHours(1), false);
            assertThat(peers.names(0, CLUB, new Search(null, List.of(new Attribute("topic", "moons*s?turn")))))
                    .containsExactly("Saturn");
            assertThat(peers.names(0, Group.WORLD, NOTES)).isEmpty();
            assertThatThrownBy(() -> publish(peers, 2, CLUB, "Venus", Duration.ofHours(1), true))
                    .hasMessageContaining("n2 is not in the group club");

            var news = new Pipe(CLUB, "news");
            open(peers, 0, news, Pipe.Type.PROPAGATE);
            open(peers, 5, news, Pipe.Type.PROPAGATE);
            open(peers, 2, new Pipe(Group.WORLD, "news"), Pipe.Type.PROPAGATE);
            assertThat(send(peers, 1, news, "one").reached()).hasSize(2);
            peers.await(meter -> peers.at(5).groups().leave(CLUB, meter));
            send(peers, 1, news, "two");
            assertThat(peers.inbox(0, news)).containsExactly("n1: one", "n1: two");
            assertThat(peers.inbox(5, news)).containsExactly("n1: one");
            assertThat(peers.inbox(2, new Pipe(Group.WORLD, "news"))).isEmpty();
            assertThat(peers.names(0, CLUB, new Search(null, List.of(new Attribute("peer", "n5")))))
                    .isEmpty();

            PeerInformation.Report report = peers.run(
                    meter -> peers.at(3).information().report(peers.at(4).self().peer(), meter));
            assertThat(report.peer().name()).isEqualTo("n4");
            assertThat(report.sent().bytes()).isGreaterThan(report.sent().messages());
            assertThat(report.received().messages()).isPositive();
            assertThat(report.storage()).containsExactly(new PeerInformation.Amount("pebbles", 3));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sim", "inproc", "tcp"})
    void pipesAndMembershipsFollowAPeerThatRestartsElsewhere(String transport, @TempDir Path folder) {
        try (var peers = new Community(transport, Schemes.DEFAULT, 3, folder)) {
            found(peers, 2);
            open(peers, 2, JOBS, Pipe.Type.UNICAST);
            String before = peers.at(2).self().peer().address();
            peers.restart(2);
            assertThat(peers.at(2).self().peer().address()).isNotEqualTo(before);

            assertThat(send(peers, 1, JOBS, "again").gaps()).isEmpty();
            assertThat(peers.inbox(2, JOBS)).containsExactly("n1: again");
            List<Group> joined = peers.run(meter -> peers.at(2).groups().joined());
            assertThat(joined).contains(CLUB);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"tuned", "segments", "two-tier", "chord"})
    void everyPeerAndDomainIsFoundUnderEveryScheme(String scheme) {
        try (var peers = new Community("sim", scheme, 40, null)) {
            assertThat(peers.names(7, Group.WORLD, PEERS)).hasSize(40);
            assertThat(peers.names(7, new Group("http://d0.example"), PEERS)).hasSize(14);
            assertThat(peers.names(7, new Group("http://nowhere.example"), PEERS))
                    .isEmpty();
            assertThat(peers.names(7, Group.WORLD, Search.all(Kind.GROUP))).hasSize(3);
        }
    }

    @Test
    void anAdvertisementLivesForItsLifetimeUnlessItsPeerRenewsIt(@TempDir Path folder) {
        try (var peers = new Community("sim", Schemes.DEFAULT, 4, folder)) {
            int publisher = bystander(peers, Group.WORLD);
            int asker = (publisher + 1) % 4;
            publish(peers, publisher, Group.WORLD, "once", Duration.ofSeconds(60), false);
            publish(peers, publisher, Group.WORLD, "renewed", Duration.ofSeconds(60), true);
            peers.pass(Duration.ofSeconds(59));
            assertThat(peers.names(asker, Group.WORLD, NOTES)).containsExactly("once", "renewed");
            peers.pass(Duration.ofSeconds(2));
            assertThat(peers.names(asker, Group.WORLD, NOTES)).containsExactly("renewed");

            peers.restart(publisher);
            peers.pass(Duration.ofMinutes(3));
            assertThat(peers.names(asker, Group.WORLD, NOTES)).containsExactly("renewed");
            peers.crash(publisher);
            peers.pass(Duration.ofSeconds(61));
            assertThat(peers.names(asker, Group.WORLD, NOTES)).isEmpty();
        }
    }

    /** One of the first two peers that is not the group's rendezvous. */
    private static int bystander(Community peers, Group group) {
        return rendezvous(peers, 0, group) == 0 ? 1 : 0;
    }

    private static int rendezvous(Community peers, int asker, Group group) {
        return Integer.parseInt(peers.run(meter -> peers.at(asker).groups().rendezvous(group, meter))
                .peer()
                .name()
                .substring(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"tuned", "chord"})
    void anotherPeerTakesTheDeadRendezvousPlaceWithAllThatItKept(String scheme) {
        try (var peers = new Community("sim", scheme, 15, null)) {
            int dead = rendezvous(peers, 0, CLUB);
            int member = (dead + 1) % 15;
            int other = (dead + 2) % 15;
            found(peers, member, other);
            publish(peers, member, CLUB, "Saturn", Duration.ofMinutes(5), false);
            var jobs = new Pipe(CLUB, "jobs");
            open(peers, other, jobs, Pipe.Type.UNICAST);
            peers.crash(dead);

            assertThat(peers.names(other, CLUB, NOTES)).containsExactly("Saturn");
            assertThat(rendezvous(peers, other, CLUB)).isNotEqualTo(dead);
            assertThat(send(peers, member, jobs, "work").reached()).hasSize(1);
            peers.pass(Duration.ofMinutes(5));
            assertThat(peers.names(other, CLUB, NOTES)).isEmpty();
        }
    }

    @Test
    void aDeadMemberIsNotListedAndIsMissedByPropagation() {
        try (var peers = Community.simulated(12)) {
            List<Integer> busy = List.of(rendezvous(peers, 0, CLUB), rendezvous(peers, 0, Group.WORLD));
            int[] free = IntStream.range(0, 12).filter(i -> !busy.contains(i)).toArray();
            found(peers, free[0], free[1]);
            var news = new Pipe(CLUB, "news");
            open(peers, free[0], news, Pipe.Type.PROPAGATE);
            open(peers, free[1], news, Pipe.Type.PROPAGATE);
            var self = new Advertisement(Kind.PEER, "n" + free[1], List.of());
            peers.await(meter -> peers.at(free[1]).discovery().publish(CLUB, self, Duration.ofHours(1), false, meter));
            peers.crash(free[1]);

            Pipes.Delivery delivery = send(peers, free[0], news, "hello");
            assertThat(delivery.gaps()).containsExactly("n" + free[1] + " is not in the overlay now");
            assertThat(peers.inbox(free[0], news)).hasSize(1);
            assertThat(peers.names(free[0], CLUB, PEERS)).containsExactly("n" + free[0]);
            assertThat(peers.names(free[0], Group.WORLD, PEERS)).hasSize(11);
        }
    }

    @Test
    void aUnicastPipeStaysWithThePeerThatOpenedItLast() {
        try (var peers = Community.simulated(4)) {
            open(peers, 1, JOBS, Pipe.Type.UNICAST);
            open(peers, 2, JOBS, Pipe.Type.UNICAST);
            peers.pass(Duration.ofMinutes(25));
            assertThat(send(peers, 0, JOBS, "work").reached())
                    .containsExactly(peers.at(2).self());
            assertThatThrownBy(() -> peers.inbox(1, JOBS)).hasMessageContaining("n1 does not listen");
            assertThatThrownBy(() -> open(peers, 3, JOBS, Pipe.Type.PROPAGATE))
                    .hasMessageContaining("n2 has jobs open as a unicast pipe");
            peers.await(meter -> peers.at(2).pipes().close(JOBS, meter));
            assertThatThrownBy(() -> send(peers, 0, JOBS, "more")).hasMessageContaining("nobody listens");
        }
    }

    @Test
    void aRepeatedLetterArrivesOnceAndAFullInboxSaysSo() {
        try (var peers = Community.simulated(2)) {
            Contact to = peers.at(1).self();
            var letter = Question.about(to.peer().id(), peers.at(0).inboxes().write(Pipe.TALK, "twice"));
            peers.await(meter -> peers.at(0).node().ask(Inboxes.SERVICE, List.of(letter, letter), meter));
            assertThat(peers.inbox(1, Pipe.TALK)).containsExactly("n0: twice");

            for (int i = 0; i < Pipes.INBOX_SIZE; i++) {
                peers.await(meter -> peers.at(0).pipes().talk(to, "same", meter));
            }
            assertThat(peers.run(meter -> peers.at(0).pipes().talk(to, "same", meter))
                            .gaps())
                    .containsExactly("the inbox of n1 is full");
            assertThat(peers.inbox(1, Pipe.TALK)).hasSize(Pipes.INBOX_SIZE);
        }
    }

    @Test
    void aWaitEndsWithTheMessageAndPingTimesTheRoundTrip() {
        try (var peers = Community.simulated(2)) {
            CompletableFuture<?> arrival = peers.at(1).pipes().arrival(Pipe.TALK, Duration.ofMinutes(1));
            peers.pass(Duration.ofSeconds(30));
            assertThat(arrival).isNotDone();
            peers.await(meter -> peers.at(0).pipes().talk(peers.at(1).self(), "now", meter));
            assertThat(arrival).isDone();
            Duration trip = peers.run(
                    meter -> peers.at(0).information().ping(peers.at(1).self().peer(), meter));
            assertThat(trip).isEqualTo(Duration.ofMillis(4));
        }
    }

    @Test
    void aLongListComesInPages() {
        try (var peers = Community.simulated(3)) {
            List<String> names =
                    IntStream.range(100, 160).mapToObj(i -> "note" + i).toList();
            for (String name : names) {
                var note = new Advertisement(Kind.OTHER, name, List.of(new Attribute("text", "x".repeat(15_000))));
                peers.await(
                        meter -> peers.at(1).discovery().publish(Group.WORLD, note, Duration.ofHours(1), false, meter));
            }
            assertThat(peers.names(2, Group.WORLD, NOTES)).isEqualTo(names);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "*,'',true",
        "a*b*c,AxbxbC,true",
        "a*b,abc,false",
        "?,😀,true",
        "a.c,abc,false",
        "*a,*ba,true",
        "'',a,false"
    })
    void wildcardsAreTheOnlySpecialCharacters(String pattern, String text, boolean matches) {
        assertThat(Wildcard.matches(pattern, text)).isEqualTo(matches);
    }
}
