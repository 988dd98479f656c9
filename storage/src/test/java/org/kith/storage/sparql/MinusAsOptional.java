package org.kith.storage.sparql;

import java.util.ArrayList;
import java.util.List;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Bound;
import org.apache.jena.sparql.expr.E_LogicalAnd;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.expr.NodeValue;

/** Rewrites MINUS to an OPTIONAL that looks for a compatible row with a variable in common, and must find none. */
final class MinusAsOptional extends TransformCopy {
    private int count;

    @Override
    public Op transform(OpMinus minus, Op left, Op right) {
        String prefix = "minus" + count++ + "_";
        Var found = Var.alloc(prefix);
        List<Var> copies = new ArrayList<>(List.of(found));
        Op renamed = OpExtend.create(right, found, NodeValue.TRUE);
        Expr compatible = NodeValue.TRUE;
        Expr overlapping = NodeValue.FALSE;
        for (Var variable : OpVars.visibleVars(right)) {
            ExprVar own = new ExprVar(variable);
            ExprVar copy = new ExprVar(prefix + variable.getVarName());
            copies.add(copy.asVar());
            renamed = OpExtend.create(renamed, copy.asVar(), own);
            Expr both = new E_LogicalAnd(new E_Bound(own), new E_Bound(copy));
            compatible =
                    new E_LogicalAnd(compatible, new E_LogicalOr(new E_LogicalNot(both), new E_SameTerm(own, copy)));
            overlapping = new E_LogicalOr(overlapping, both);
        }
        Op matched = OpLeftJoin.create(left, new OpProject(renamed, copies), new E_LogicalAnd(compatible, overlapping));
        return OpFilter.filter(new E_LogicalNot(new E_Bound(new ExprVar(found))), matched);
    }
}
