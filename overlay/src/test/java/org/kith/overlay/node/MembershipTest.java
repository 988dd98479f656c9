package org.kith.overlay.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.state.Identity;
import org.kith.overlay.state.NodeStore;

class MembershipTest {
    @ParameterizedTest
    @CsvSource({"1,1,1", "2,1,1", "2,2,1", "9,1,1", "40,3,1", "40,400,1", "120,12,1", "120,12,16", "60,30,59"})
    void joinsGiveEveryKeyItsOwnerWithoutAnyUpkeep(int nodes, int domains, int atOnce) {
        for (int seed = 0; seed < 3; seed++) {
            try (Overlay overlay = Overlay.simulated("tuned", seed).grow(nodes, domains, atOnce)) {
                if (atOnce > nodes / 2) {
                    overlay.refresh();
                }
                overlay.assertKeysReachTheirOwners();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void oneRoundOfUpkeepMendsWhatSimultaneousJoinsLeft(long seed) {
        try (Overlay overlay =
                Overlay.simulated("segments", seed).grow(100, 6, 33).refresh()) {
            overlay.assertLeafSetsAreRight();
        }
    }

    @ParameterizedTest
    @CsvSource({"60,3", "40,25"})
    void afterAGracefulLeaveNoMessageWaitsForATimeout(int nodes, int domains) {
        try (Overlay overlay =
                Overlay.simulated("tuned", 1).grow(nodes, domains, 1).refresh()) {
            while (overlay.nodes.size() > 1) {
                OverlayNode leaver = overlay.any();
                overlay.nodes.remove(leaver);
                overlay.network.await(leaver.leave());
                leaver.close();
                overlay.runFor(Duration.ofMillis(300));
                for (int i = 0; i < 20; i++) {
                    Id key = overlay.randomKey();
                    long before = overlay.network.nanos();
                    assertThat(overlay.route(overlay.any(), key).owner()).isEqualTo(overlay.owner(key));
                    assertThat(Duration.ofNanos(overlay.network.nanos() - before))
                            .isLessThan(Duration.ofSeconds(1));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void periodicUpkeepAloneRepairsTheRingsAfterCrashes(long seed) {
        try (Overlay overlay = Overlay.simulated("tuned", seed).grow(80, 10, 4).refresh()) {
            long doomedDomain = overlay.any().peer().id().domain();
            for (OverlayNode node : List.copyOf(overlay.nodes)) {
                if (node.peer().id().domain() == doomedDomain || overlay.random.nextInt(5) == 0) {
                    overlay.nodes.remove(node);
                    node.close();
                }
            }
            overlay.runFor(Duration.ofMinutes(2));
            overlay.assertLeafSetsAreRight();
            overlay.assertKeysReachTheirOwners();
        }
    }

    @Test
    void aMessageGoesRoundANodeThatHasJustCrashed() {
        try (Overlay overlay = Overlay.simulated("tuned", 1).grow(30, 3, 1).refresh()) {
            OverlayNode victim = overlay.nodes.remove(7);
            victim.close();
            Id key = victim.peer().id();
            assertThat(overlay.route(overlay.any(), key).owner()).isEqualTo(overlay.owner(key));
        }
    }

    @Test
    void joiningNamesAContactThatIsSilent() {
        try (Overlay overlay = Overlay.simulated("tuned", 1)) {
            assertThatThrownBy(() -> overlay.network.await(overlay.make(0).join(List.of("sim://99"))))
                    .hasMessage("cannot join: sim://99 does not answer");
        }
    }

    @Test
    void anOverlayRefusesANodeWithAnotherScheme() {
        try (Overlay overlay = Overlay.simulated("tuned", 1).grow(3, 1, 1)) {
            OverlayNode stranger =
                    new Overlay(overlay.network, Settings.of(new Schemes().named("segments")), 2).make(0);
            assertThatThrownBy(() -> overlay.network.await(
                            stranger.join(List.of(overlay.any().peer().address()))))
                    .hasMessageContaining("routes by tuned, and this node by segments");
        }
    }

    @Test
    void aRestartedNodeKeepsItsIdentityAndRejoinsThroughTheNeighboursItRemembers(@TempDir Path folder) {
        Settings settings = Settings.of(new Schemes().named("tuned"));
        Domain domain = new Domain("http://d0.example");
        Identity identity = new Identity("kept", domain, new Id(domain.hash(), 42));
        try (Overlay overlay = Overlay.simulated("tuned", 1).grow(40, 2, 1)) {
            OverlayNode first = new OverlayNode(
                    overlay.network.open(50), NodeStore.open(folder, identity), settings, new Random(1));
            overlay.network.await(first.join(List.of(overlay.any().peer().address())));
            first.close();

            NodeStore store = NodeStore.open(folder, new Identity("other", domain, new Id(0, 0)));
            assertThat(store.identity()).isEqualTo(identity);
            assertThat(store.remembered().leafSet().peers())
                    .isEqualTo(first.routes().leafSet().peers());
            assertThat(store.remembered().tables().near().links())
                    .isNotEmpty()
                    .isEqualTo(first.routes().tables().near().links());
            assertThat(store.remembered().tables().far().links())
                    .isNotEmpty()
                    .isEqualTo(first.routes().tables().far().links());

            OverlayNode second = new OverlayNode(overlay.network.open(50), store, settings, new Random(2));
            overlay.network.await(second.join(List.of()));
            overlay.nodes.add(second);
            overlay.assertLeafSetsAreRight();
        }
    }
}
