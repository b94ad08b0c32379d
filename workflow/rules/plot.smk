CATEGORIES = {
    "figures": "The paper's figures",
    "grid": "Grid twins",
    "causes": "Causes",
    "beyond": "Beyond the paper",
    "study": "Study",
}


report: "../captions/workflow.rst"


for picture in project.pictures:

    rule:
        name:
            picture.name
        input:
            [picture.tables.result] if picture.tables else [],
        output:
            png=report(
                f"{picture.stem}.png",
                caption="../captions/figure.rst",
                category=CATEGORIES[picture.group],
                labels={"figure": picture.name},
            ),
            pdf=f"{picture.stem}.pdf",
        log:
            f"logs/plot/{picture.name}.log",
        localrule: True
        resources:
            mem_mb=500,
            runtime=2,
        params:
            order=verbatim(picture.order.text),
            caption=verbatim(picture.order.figure.caption),
            code=picture.code,
        message:
            "Drawing {output.png}"
        run:
            launcher.run("plot", params.order, output.png, *input, log=log[0])
