package org.kith.storage.sparql.source;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.FunctionEnv;
import org.apache.jena.sparql.function.FunctionEnvBase;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.storage.sparql.function.Corrections;
import org.kith.storage.sparql.function.Functions;
import org.kith.storage.term.Terms;

/**
 * Filters on one triple pattern, in a form that travels to the owners of its entries. They may ignore it, and the
 * asker applies the filters again; so it saves traffic, and can never add a row or take one away.
 *
 * @param tokens the conditions, one after another, each in postfix order
 */
@Internal
public record PushedFilter(List<Token> tokens) {
    public static final PushedFilter NONE = new PushedFilter(List.of());

    /** With these bounds, and only {@link PushedFunction}s, an owner spends little time on any triple. */
    public static final int MOST_TRIPLE_BYTES = 4096;

    private static final int MOST_TOKENS = 64;
    private static final int MOST_TERM_BYTES = 256;
    private static final List<Var> PLACES = Var.varList(List.of("s", "p", "o"));

    /**
     * A function of the values before it or, without one, a constant or else a place of the triple.
     *
     * @param number how many arguments, or which place
     */
    record Token(@Nullable PushedFunction function, ByteString constant, int number) {}

    /** Adds a condition, if it uses only the pattern's variables and can be evaluated at the owners. */
    public PushedFilter and(Expr condition, Triple pattern) {
        List<Token> more = new ArrayList<>(tokens);
        List<Node> places = List.of(pattern.getSubject(), pattern.getPredicate(), pattern.getObject());
        return append(condition, places, more, MOST_TOKENS) ? new PushedFilter(List.copyOf(more)) : this;
    }

    private static boolean append(Expr expr, List<Node> places, List<Token> out, int depthLeft) {
        if (expr.isVariable() && places.contains(expr.asVar())) {
            out.add(new Token(null, ByteString.EMPTY, places.indexOf(expr.asVar())));
        } else if (expr.isConstant()) {
            byte[] term = Terms.encode(expr.getConstant().asNode());
            if (term.length > MOST_TERM_BYTES) {
                return false;
            }
            out.add(new Token(null, ByteString.copyFrom(term), 0));
        } else {
            PushedFunction function = expr instanceof ExprFunction call ? PushedFunction.of(call) : null;
            if (function == null
                    || depthLeft == 0
                    || !expr.getFunction().getArgs().stream()
                            .allMatch(each -> append(each, places, out, depthLeft - 1))) {
                return false;
            }
            out.add(new Token(function, ByteString.EMPTY, expr.getFunction().numArgs()));
        }
        return out.size() <= MOST_TOKENS;
    }

    public boolean isEmpty() {
        return tokens.isEmpty();
    }

    /** Whether the triple whose subject (0), predicate (1) and object (2) a function gives may pass. For one thread. */
    public Predicate<IntFunction<Node>> compile() {
        Functions.setUpJena();
        List<Expr> stack = new ArrayList<>();
        BitSet used = new BitSet();
        for (Token token : tokens) {
            if (token.function != null) {
                List<Expr> arguments = stack.subList(stack.size() - token.number, stack.size());
                Expr call = token.function.call(List.copyOf(arguments));
                arguments.clear();
                stack.add(call);
            } else if (token.constant.isEmpty()) {
                used.set(token.number);
                stack.add(new ExprVar(PLACES.get(token.number)));
            } else {
                stack.add(NodeValue.makeNode(Terms.decode(token.constant)));
            }
        }
        stack.replaceAll(Corrections::applied);
        FunctionEnv functions = new FunctionEnvBase();
        return terms -> {
            BindingBuilder builder = Binding.builder();
            used.stream().forEach(place -> builder.add(PLACES.get(place), terms.apply(place)));
            Binding row = builder.build();
            return stack.stream().allMatch(condition -> Functions.holds(condition, row, functions));
        };
    }
}
