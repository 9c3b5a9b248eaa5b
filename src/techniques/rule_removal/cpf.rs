use super::RuleRemoval;
use crate::cpf::{Below, Cpf};
use crate::problem::Problem;
use crate::techniques::Certify;
use crate::techniques::reduction_pair::Reduction;

impl Certify for RuleRemoval {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        let Reduction {
            order,
            usable,
            removed,
        } = &self.0;
        let is_dp = problem.dp().is_some();
        let data = |cpf: &mut Cpf| {
            order.certify(cpf);
            if is_dp {
                cpf.change("dps", problem.pairs(), |pair| !removed.contains(pair));
            }
            // CPF removes the unusable rules implicitly.
            cpf.change("trs", usable, |rule| !removed.contains(rule));
            if is_dp {
                cpf.rules("usableRules", usable);
            }
        };
        cpf.step(
            if is_dp {
                "monoRedPairUrProc"
            } else {
                cpf.plain_or_modulo("ruleRemoval", "acRuleRemoval")
            },
            data,
            below,
        );
    }
}
