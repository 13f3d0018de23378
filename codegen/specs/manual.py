def equations_page() -> str:
    return ""
