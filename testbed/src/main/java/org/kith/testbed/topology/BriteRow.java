package org.kith.testbed.topology;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.kith.overlay.KithException;

/**
 * One line of a BRITE file, cut into columns. Its errors name the file and the line.
 *
 * @param cells the line as a spreadsheet sees it; {@link #byCells} makes these the columns
 */
record BriteRow(String file, int line, List<String> columns, Cells cells, DecimalMark mark) {
    private static final Pattern COMMENT = Pattern.compile("#|//");

    /** A row starts with a whole number, so a comma right after it can only part columns. So does one after a word. */
    private static final Pattern COMMA_SEPARATED = Pattern.compile("\\W*+(?:\\d++[\" ]*+,|\\D|$)");

    /** What a spreadsheet saves when it took each line for one cell. */
    private static final Pattern ONE_CELL = Pattern.compile("\\s*+\"((?:[^\"]++|\"\")*+)\"[\\s,;]*+");

    private static final Pattern CELL_OR_COMMA = Pattern.compile("(\"[^\"]*+\")|,");
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d++[.,]?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

    private static final Pattern GROUPED = Pattern.compile("[-+]?\\d++([.,'\\h]\\d++)++");

    static BriteRow of(String file, int line, String text) {
        Matcher comment = COMMENT.matcher(text);
        String content = comment.find() ? text.substring(0, comment.start()) : text;
        Matcher oneCell = ONE_CELL.matcher(content);
        if (oneCell.matches()) {
            content = oneCell.group(1).replace("\"\"", "\"");
        }
        if (COMMA_SEPARATED.matcher(content).lookingAt()) {
            // A comma within quotes belongs to its number.
            content = CELL_OR_COMMA.matcher(content).replaceAll(found -> found.group(1) == null ? ";" : "$1");
        }
        return new BriteRow(file, line, Cells.words(content), Cells.of(content), DecimalMark.UNKNOWN);
    }

    BriteRow with(DecimalMark known) {
        return new BriteRow(file, line, columns, cells, known);
    }

    /** See {@link Cells#columns}. */
    BriteRow byCells(int numbers, int indent) {
        return new BriteRow(file, line, cells.columns(numbers, indent).orElse(columns), cells, mark);
    }

    /** Whether the first so many columns are all numbers. */
    boolean startsWithNumbers(int count) {
        return IntStream.range(0, count).allMatch(this::isNumber);
    }

    boolean hasNumber() {
        return IntStream.range(0, size()).anyMatch(this::isNumber);
    }

    int size() {
        return columns.size();
    }

    /** The column's text, or nothing when the row ends before it. */
    String text(int column) {
        return column < size() ? columns.get(column) : "";
    }

    boolean isNumber(int column) {
        return NUMBER.matcher(text(column).replace('\u2212', '-')).matches();
    }

    double number(int column, String name) {
        String text = text(column).replace('\u2212', '-');
        if (text.isEmpty()) {
            throw error("the cell for " + name + " (column " + (column + 1) + ") is empty; "
                    + (name.equals("delay") ? "write -1 to derive it from the length" : "write a number there"));
        }
        if (mark.mayGroupThousands(text)) {
            throw bad(
                    column,
                    name,
                    mark == DecimalMark.COMMA
                            ? "has a point that may group thousands, as other numbers have a decimal comma; use one mark throughout"
                            : "has a comma that may group thousands or mark decimals; write it with a point");
        }
        if (!NUMBER.matcher(text).matches()) {
            throw GROUPED.matcher(text).matches()
                    ? bad(column, name, "has thousands separators, as a spreadsheet adds them; use the original file")
                    : bad(column, name, "is not a number");
        }
        double value = Double.parseDouble(text.replace(',', '.'));
        if (Double.isInfinite(value)) {
            throw bad(column, name, "is too large");
        }
        return value;
    }

    int whole(int column, String name) {
        double value = number(column, name);
        if (value != (int) value) {
            throw bad(column, name, value == Math.rint(value) ? "is too large" : "is not a whole number");
        }
        return (int) value;
    }

    KithException bad(int column, String name, String fault) {
        return error(name + " '" + Ascii.truncate(text(column), 40, "...") + "' " + fault);
    }

    KithException error(String cause) {
        return new KithException(place() + ": " + cause);
    }

    String place() {
        return file + ", line " + line;
    }
}
