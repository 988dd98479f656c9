package org.kith.shell.command.overlay;

import org.jspecify.annotations.Nullable;
import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.TestbedAction;
import org.kith.shell.session.TestbedSession;
import org.kith.testbed.Member;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "use", description = "Move the shell to another node.")
public final class UseCommand implements TestbedAction {
    @Parameters(paramLabel = "NODE", arity = "0..1", description = "A name that 'nodes' lists.")
    @Nullable
    String name;

    @Option(names = "--random", description = "Draw the node from the testbed's seed.")
    boolean random;

    @Override
    public Reply onTestbed(TestbedSession session) {
        if (random == (name != null)) {
            throw new UsageException("use takes a node's name or --random; 'nodes' lists the names");
        }
        Member member = name != null
                ? session.testbed().member(name)
                : session.testbed().randomMember();
        session.moveTo(member);
        return Reply.line(
                "at " + member.name() + " in " + member.domain(),
                "name",
                member.name(),
                "domain",
                member.domain().iri());
    }
}
