with fitted as (select * from {{ ref('fitted') }}),

measures as (select * from {{ ref('study_measures') }})

select
    fitted.measure,
    fitted.fit,
    measures.model,
    measures.variant,
    fitted.formula,
    fitted.priors,
    measures.engine,
    measures.weights,
    measures.as_published,
    measures.draws,
    fitted.has_counties,
    fitted.converged,
    fitted.attempts,
    fitted.r_hat,
    fitted.effective_draws,
    fitted.divergences,
    fitted.mean_deviance,
    fitted.complexity,
    fitted.dic,
    fitted.loo,
    fitted.loo_se,
    fitted.loo_bad_share,
    fitted.goodness_of_fit,
    fitted.penalty,
    fitted.predictive_loss,
    fitted.p_value
from fitted
inner join measures using (measure)
