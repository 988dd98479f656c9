package org.kith.shell.cli;

import com.google.common.base.Strings;
import com.google.gson.JsonObject;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.testbed.experiment.Findings;
import org.kith.testbed.report.DataTable;

/** How the findings of experiments are printed. */
final class FindingsReply {
    private FindingsReply() {}

    static Reply of(List<Findings> all, Path report) {
        return Reply.of(
                        () -> Json.object(
                                "report", report.toString(),
                                "experiments",
                                        all.stream().map(FindingsReply::json).toList()),
                        page -> {
                            all.forEach(findings -> print(findings, page));
                            page.line("report: " + report);
                        })
                .warning(all.stream()
                        .flatMap(one -> one.warnings().stream())
                        .distinct()
                        .toList())
                .lacking(all.stream().flatMap(one -> one.gaps().stream()).toList());
    }

    private static void print(Findings findings, Page page) {
        page.heading(findings.title());
        page.table(findings.summary().header(), findings.summary().rows());
        findings.slopes().forEach((line, slope) -> page.line("log-log slope of " + line + ": " + slope.format(3)));
        page.line("");
    }

    private static JsonObject json(Findings findings) {
        JsonObject slopes = new JsonObject();
        findings.slopes()
                .forEach((line, slope) -> slopes.add(line, Json.object("mean", slope.mean(), "sd", slope.deviation())));
        DataTable means = findings.means();
        return Json.object(
                "name", findings.name(),
                "report", findings.report().toString(),
                "rows",
                        means.rows().stream()
                                .map(row -> json(means.header(), row))
                                .toList(),
                "slopes", slopes);
    }

    private static JsonObject json(List<String> header, List<String> row) {
        JsonObject object = new JsonObject();
        for (int i = 0; i < row.size(); i++) {
            String cell = row.get(i);
            if (DataTable.isNumber(cell)) {
                object.addProperty(header.get(i), new BigDecimal(cell));
            } else {
                object.addProperty(header.get(i), Strings.emptyToNull(cell));
            }
        }
        return object;
    }
}
