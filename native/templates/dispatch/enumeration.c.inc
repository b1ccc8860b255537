
/* {{ each.about }} */
{{ "typedef " if each.name }}enum{
{%- for member in each.members %}
    {{ member.name }} = {{ member.value }},
{%- endfor %}
} {{ " " + each.name if each.name }};
