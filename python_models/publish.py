from typing import Any

from tractwise.warehouse import build
from tractwise.warehouse.publishing import publish


def model(dbt: Any, session: Any) -> Any:
    dbt.ref("closing_lines")
    tables = {
        "account": dbt.ref("account"),
        "area_draws": dbt.ref("area_draws"),
        "boundaries": dbt.ref("boundaries"),
        "build_info": dbt.ref("build_info"),
        "direct_estimates": dbt.ref("direct_estimates"),
        "direct_subgroup_estimates": dbt.ref("direct_subgroup_estimates"),
        "distributions": dbt.ref("distributions"),
        "estimates": dbt.ref("estimates"),
        "exclusions": dbt.ref("exclusions"),
        "fits": dbt.ref("fits"),
        "measures": dbt.ref("measures"),
        "notices": dbt.ref("notices"),
        "onset_exclusions": dbt.ref("onset_exclusions"),
        "parameter_draws": dbt.ref("parameter_draws"),
        "parameters": dbt.ref("parameters"),
        "slopes": dbt.ref("slopes"),
        "study_areas": dbt.ref("study_areas"),
        "subgroup_estimates": dbt.ref("subgroup_estimates"),
        "validation": dbt.ref("validation"),
        "age_curves": dbt.ref("age_curves"),
        "division_risks": dbt.ref("division_risks"),
        "relative_risks": dbt.ref("relative_risks"),
        "standardised_rates": dbt.ref("standardised_rates"),
        "standardised_zcta_rates": dbt.ref("standardised_zcta_rates"),
        "state_risks": dbt.ref("state_risks"),
        "zcta_spread": dbt.ref("zcta_spread"),
    }
    return build.plainly(session, lambda: publish(session, list(tables), build.current()))
