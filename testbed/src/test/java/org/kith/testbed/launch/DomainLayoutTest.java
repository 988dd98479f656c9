package org.kith.testbed.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.testbed.topology.Brite;
import org.kith.testbed.topology.Topology;

class DomainLayoutTest {
    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    /** A chain of sites in these systems. */
    private Topology chain(int... systems) throws IOException {
        StringBuilder text = new StringBuilder("Nodes: (" + systems.length + ")\n");
        for (int site = 0; site < systems.length; site++) {
            text.append(site + " " + site + " 0 2 2 " + systems[site] + " RT_NODE\n");
        }
        text.append("Edges: (" + (systems.length - 1) + ")\n");
        for (int site = 1; site < systems.length; site++) {
            text.append(site + " " + (site - 1) + " " + site + " 1.0 1.0 10 -1 -1 E_RT U\n");
        }
        return Brite.read(Files.writeString(folder.resolve("chain.brite"), text));
    }

    @Test
    void systemsBecomeDomainsAndAStraySiteJoinsTheNearest() throws IOException {
        assertThat(DomainLayout.groups(chain(7, 7, -1, -1, 3, 3, 3), null, warnings::add))
                .containsExactly(List.of(4, 5, 6, 3), List.of(0, 1, 2));
        assertThat(warnings).singleElement().asString().startsWith("2 of the nodes are in no AS");
    }

    @Test
    void withoutUsefulSystemsThereAreAboutRootNEqualDomains() throws IOException {
        assertThat(DomainLayout.groups(chain(0, 1, 2, 3, 4, 5, 6, 7, 8, 9), null, warnings::add))
                .extracting(List::size)
                .containsExactly(4, 3, 3);
        assertThat(DomainLayout.groups(Topology.plane(100, 1), null, warnings::add))
                .hasSize(10);
    }

    @Test
    void fewerDomainsThanSystemsKeepSystemsTogether() throws IOException {
        assertThat(DomainLayout.groups(chain(0, 1, 2, 3, 0, 1, 2, 3), 2, warnings::add))
                .containsExactly(List.of(0, 4, 1, 5), List.of(2, 6, 3, 7));
    }

    @Test
    void resizedGroupsFollowTheirLoadsAndKeepOneSiteEach() {
        var equal = DomainLayout.groups(Topology.plane(20, 1), 4, warnings::add);
        assertThat(DomainLayout.resized(equal, new double[] {980, 15, 5, 0}))
                .extracting(List::size)
                .containsExactly(17, 1, 1, 1);
        assertThat(DomainLayout.resized(equal, new double[] {30, 40, 20, 10}))
                .extracting(List::size)
                .containsExactly(6, 8, 4, 2);
    }

    @Test
    void moreDomainsThanNodesAreRefused() {
        assertThatThrownBy(() -> DomainLayout.groups(Topology.plane(4, 1), 5, warnings::add))
                .hasMessage("--domains must be from 1 to the number of nodes, 4, not 5");
    }
}
