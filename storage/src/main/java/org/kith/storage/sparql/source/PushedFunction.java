package org.kith.storage.sparql.source;

import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.jena.sparql.expr.E_Add;
import org.apache.jena.sparql.expr.E_Datatype;
import org.apache.jena.sparql.expr.E_DateTimeYear;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_GreaterThan;
import org.apache.jena.sparql.expr.E_GreaterThanOrEqual;
import org.apache.jena.sparql.expr.E_IsBlank;
import org.apache.jena.sparql.expr.E_IsIRI;
import org.apache.jena.sparql.expr.E_IsLiteral;
import org.apache.jena.sparql.expr.E_IsNumeric;
import org.apache.jena.sparql.expr.E_IsURI;
import org.apache.jena.sparql.expr.E_Lang;
import org.apache.jena.sparql.expr.E_LangMatches;
import org.apache.jena.sparql.expr.E_LessThan;
import org.apache.jena.sparql.expr.E_LessThanOrEqual;
import org.apache.jena.sparql.expr.E_LogicalAnd;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.E_NotEquals;
import org.apache.jena.sparql.expr.E_NotOneOf;
import org.apache.jena.sparql.expr.E_OneOf;
import org.apache.jena.sparql.expr.E_Regex;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.E_Str;
import org.apache.jena.sparql.expr.E_StrContains;
import org.apache.jena.sparql.expr.E_StrEndsWith;
import org.apache.jena.sparql.expr.E_StrLength;
import org.apache.jena.sparql.expr.E_StrLowerCase;
import org.apache.jena.sparql.expr.E_StrStartsWith;
import org.apache.jena.sparql.expr.E_StrUpperCase;
import org.apache.jena.sparql.expr.E_Subtract;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprList;
import org.jspecify.annotations.Nullable;

/** The functions of a {@link PushedFilter}: those that depend only on their arguments, and are quick on short terms. */
@SuppressWarnings("ImmutableEnumChecker") // The constructors that it holds have no state.
enum PushedFunction {
    // These are sent as their ordinals, so new ones go at the end.
    AND(E_LogicalAnd.class, two(E_LogicalAnd::new)),
    OR(E_LogicalOr.class, two(E_LogicalOr::new)),
    NOT(E_LogicalNot.class, one(E_LogicalNot::new)),
    EQUAL(E_Equals.class, two(E_Equals::new)),
    UNEQUAL(E_NotEquals.class, two(E_NotEquals::new)),
    LESS(E_LessThan.class, two(E_LessThan::new)),
    AT_MOST(E_LessThanOrEqual.class, two(E_LessThanOrEqual::new)),
    GREATER(E_GreaterThan.class, two(E_GreaterThan::new)),
    AT_LEAST(E_GreaterThanOrEqual.class, two(E_GreaterThanOrEqual::new)),
    IN(E_OneOf.class, all -> new E_OneOf(all.get(0), new ExprList(all.subList(1, all.size())))),
    NOT_IN(E_NotOneOf.class, all -> new E_NotOneOf(all.get(0), new ExprList(all.subList(1, all.size())))),
    SAME_TERM(E_SameTerm.class, two(E_SameTerm::new)),
    IS_IRI(E_IsIRI.class, one(E_IsIRI::new)),
    IS_URI(E_IsURI.class, one(E_IsURI::new)),
    IS_BLANK(E_IsBlank.class, one(E_IsBlank::new)),
    IS_LITERAL(E_IsLiteral.class, one(E_IsLiteral::new)),
    IS_NUMERIC(E_IsNumeric.class, one(E_IsNumeric::new)),
    STR(E_Str.class, one(E_Str::new)),
    LANG(E_Lang.class, one(E_Lang::new)),
    LANG_MATCHES(E_LangMatches.class, two(E_LangMatches::new)),
    DATATYPE(E_Datatype.class, one(E_Datatype::new)),
    STRLEN(E_StrLength.class, one(E_StrLength::new)),
    LCASE(E_StrLowerCase.class, one(E_StrLowerCase::new)),
    UCASE(E_StrUpperCase.class, one(E_StrUpperCase::new)),
    CONTAINS(E_StrContains.class, two(E_StrContains::new)),
    STRSTARTS(E_StrStartsWith.class, two(E_StrStartsWith::new)),
    STRENDS(E_StrEndsWith.class, two(E_StrEndsWith::new)),
    ADD(E_Add.class, two(E_Add::new)),
    SUBTRACT(E_Subtract.class, two(E_Subtract::new)),
    YEAR(E_DateTimeYear.class, one(E_DateTimeYear::new)),
    /** A regex that may backtrack has already been replaced by another class: see {@code Regexes}. */
    REGEX(E_Regex.class, all -> new E_Regex(all.get(0), all.get(1), all.size() > 2 ? all.get(2) : null));

    private static final Map<Class<?>, PushedFunction> BY_CLASS =
            Maps.uniqueIndex(List.of(values()), each -> each.type);

    private final Class<?> type;
    private final Function<List<Expr>, Expr> constructor;

    PushedFunction(Class<?> type, Function<List<Expr>, Expr> constructor) {
        this.type = type;
        this.constructor = constructor;
    }

    private static Function<List<Expr>, Expr> one(UnaryOperator<Expr> constructor) {
        return arguments -> constructor.apply(arguments.get(0));
    }

    private static Function<List<Expr>, Expr> two(BinaryOperator<Expr> constructor) {
        return arguments -> constructor.apply(arguments.get(0), arguments.get(1));
    }

    static @Nullable PushedFunction of(ExprFunction call) {
        return BY_CLASS.get(call.getClass());
    }

    Expr call(List<Expr> arguments) {
        return constructor.apply(arguments);
    }
}
