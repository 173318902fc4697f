{#- Reads `effects`. `suffix` follows a level's name in its term. -#}
{% macro linked_effects(suffix='') -%}
    with links as (
        select state, level, geoid, list(struct_pack(stratum, share, area_share)) as strata
        from {{ ref('area_links') }}
        where {{ in_batch(['state']) }}
        group by all
    ),

    priors as (
        select measure, level, list_avg(list_transform(draws, lambda sd: sd * sd)) as variance
        from effects
        inner join (select distinct level from links) as levels on term = level || '_effect_sd'
    )

    select
        measure,
        state,
        effects.year,
        list(struct_pack(
            level, links.geoid, draws, trust := greatest(1 - list_var_pop(draws) / variance, 0),
            strata
        )) as areas
    from links
    inner join priors using (level)
    inner join effects using (measure, geoid)
    where term = level || '{{ suffix }}'
    group by all
{%- endmacro %}


{#- The effect of an area with one or two respondents would tell their answers. -#}
{% macro shown_effects() -%}
    select * from {{ ref('effects') }}
    where
        geoid is null
        or regexp_replace(term, '_by_year$', '') not in (select level from {{ ref('area_links') }})
        or (measure, regexp_replace(term, '_by_year$', ''), geoid) in (
            select (measure, level, geoid) from {{ ref('area_respondents') }}
            where subgroup = '' and respondents >= (
                select min_respondents from {{ ref('study_facts') }}
            )
        )
{%- endmacro %}
