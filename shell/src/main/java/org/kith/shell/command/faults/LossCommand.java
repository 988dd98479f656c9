package org.kith.shell.command.faults;

import com.google.common.primitives.Doubles;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.TestbedAction;
import org.kith.shell.session.TestbedSession;
import org.kith.testbed.Weather;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "loss", description = "Lose, repeat or delay a share of all messages, until 'heal' or the next 'loss'.")
public final class LossCommand implements TestbedAction {
    @Parameters(paramLabel = "SHARE", description = "Those that are lost, such as 5%% or 0.05.")
    String lost;

    @Option(names = "--repeat", paramLabel = "SHARE", description = "Those that come a second time, up to 20 s later.")
    String repeated = "0";

    @Option(names = "--reorder", paramLabel = "SHARE", description = "Those that come up to 20 s late.")
    String late = "0";

    @Override
    public Reply onTestbed(TestbedSession session) {
        var faults = new Weather.Faults(share(lost), share(repeated), share(late));
        session.testbed().weather().set(faults);
        return Reply.line(
                "of all messages " + percent(faults.lost()) + " are lost, " + percent(faults.repeated())
                        + " repeated and " + percent(faults.late()) + " late",
                "lost",
                faults.lost(),
                "repeated",
                faults.repeated(),
                "late",
                faults.late());
    }

    private static String percent(double share) {
        return Text.decimal(100 * share, 1) + "%";
    }

    private static double share(String typed) {
        boolean percent = typed.endsWith("%");
        Double number = Doubles.tryParse(percent ? typed.substring(0, typed.length() - 1) : typed);
        double share = number == null ? Double.NaN : percent ? number / 100 : number;
        if (!(share >= 0 && share <= 1)) {
            throw new UsageException("'" + typed + "' is not a share; write it as 5% or as 0.05");
        }
        return share;
    }
}
